import Type from "typebox";
import { Chunk, type EventsOf, Flag, Id, NamedValues, Nullable, RowFailures, Text, Texts } from "./shapes.js";

/** `parentId` is a design set, or a hypothesis for a compound in no design set. `source` is exactly as submitted. */
export const compoundEvents = {
  CompoundCreated: Type.Object({
    projectId: Id,
    parentId: Nullable(Text),
    authorId: Id,
    statusId: Id,
    private: Flag,
    source: Text,
    virtualId: Text,
    substanceId: Nullable(Text),
    sourceSystem: Nullable(Text),
    externalId: Nullable(Text),
  }),
  StructureChanged: Type.Object({ source: Text }),
  CompoundMoved: Type.Object({ parentId: Nullable(Text) }),
  StatusChanged: Type.Object({ statusId: Id }),
  AssigneeChanged: Type.Object({ assigneeId: Nullable(Id) }),
  AuthorChanged: Type.Object({ authorId: Id }),
  VisibilityChanged: Type.Object({ private: Flag }),
  VirtualIdChanged: Type.Object({ virtualId: Text }),
  SubstanceIdChanged: Type.Object({ substanceId: Nullable(Text) }),
  DataRecorded: Type.Object({ values: NamedValues }),
  FieldsSet: Type.Object({ values: NamedValues }),
  CompoundDeleted: Type.Object({}),
  RowsChecked: Type.Object({ chunk: Chunk, failures: RowFailures }),
  RowsImported: Type.Object({
    chunk: Chunk,
    failures: RowFailures,
    refused: Type.Array(Type.Object({ row: Id, contentId: Text }, { title: "RowCompound" })),
    tags: Type.Array(Type.Object({ row: Id, contentId: Text, projectId: Id, tags: Texts }, { title: "RowTags" })),
  }),
};

export type CompoundEvent = EventsOf<typeof compoundEvents>;

const STREAM_PREFIX = "compound-";

export function compoundStream(contentId: string): string {
  return STREAM_PREFIX + contentId;
}

/** The compound that a stream is about. The streams of import receipts are about none. */
export function compoundOfStream(stream: string): string | undefined {
  return stream.startsWith(STREAM_PREFIX) ? stream.slice(STREAM_PREFIX.length) : undefined;
}
