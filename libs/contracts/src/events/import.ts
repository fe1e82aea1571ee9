import Type, { type Static } from "typebox";
import {
  Chunk,
  type EventsOf,
  Flag,
  Id,
  NamedValues,
  Nullable,
  Permissions,
  placeProperties,
  Text,
  Texts,
} from "./shapes.js";

/** The rights of whoever started the import, as they were when it was accepted. */
const Importer = Type.Object(
  {
    userId: Id,
    username: Text,
    displayName: Text,
    permissions: Permissions,
    memberOf: Type.Array(Id),
    openProjects: Type.Array(Id),
  },
  { title: "Importer" },
);

const identity = { row: Id, projectId: Id, sourceSystem: Nullable(Text), externalId: Text };
const RowIdentity = Type.Object(identity, { title: "RowIdentity" });

/** A row with its names resolved. Null leaves a compound's value alone, and gives a new compound the default. */
const Row = Type.Object(
  {
    ...identity,
    source: Text,
    ownerId: Nullable(Id),
    statusId: Nullable(Id),
    private: Nullable(Flag),
    parentId: Nullable(Text),
    virtualId: Nullable(Text),
    substanceId: Nullable(Text),
    data: NamedValues,
    fields: NamedValues,
    tags: Texts,
  },
  { title: "Row" },
);

const RowErrors = Type.Array(
  Type.Object({ row: Id, externalId: Nullable(Text), contentId: Nullable(Text), cause: Text }, { title: "RowError" }),
);

const Place = Type.Object(placeProperties, { title: "Place" });
const rows = { chunk: Chunk, importer: Importer, rows: Type.Array(Row) };

export const importEvents = {
  ImportStarted: Type.Object({ sessionId: Id, batchId: Text, rowCount: Id, chunkCount: Id, importer: Importer }),
  CheckRequested: Type.Object(rows),
  UsersRequested: Type.Object({ chunk: Chunk, usernames: Texts }),
  PlacesRequested: Type.Object({ chunk: Chunk, places: Type.Array(Place) }),
  /** `refused` are those of `errors` that may be about a compound. Only the compound service can say which. */
  RowsHandedOver: Type.Object({ ...rows, errors: RowErrors, refused: Type.Array(RowIdentity) }),
  ChunkFinished: Type.Object({ sessionId: Id, index: Id, rowCount: Id, errors: RowErrors }),
};

export type ImportEvent = EventsOf<typeof importEvents>;
export type ImportRow = Static<typeof Row>;
export type RowIdentity = Static<typeof RowIdentity>;
export type RowError = Static<typeof RowErrors>[number];
export type Place = Static<typeof Place>;
