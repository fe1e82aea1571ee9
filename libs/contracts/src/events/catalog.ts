import Type, { type Static } from "typebox";
import { Chunk, type EventsOf, Flag, Id, Nullable, placeProperties, Text, Texts } from "./shapes.js";

export const FIELD_TYPES = ["text", "number", "date", "choice"] as const;

const project = { projectId: Id, key: Text, label: Text, open: Flag };
const hypothesis = { contentId: Text, projectId: Id, title: Text, description: Nullable(Text) };
const designSet = { ...hypothesis, hypothesisId: Text };

export const catalogEvents = {
  ProjectCreated: Type.Object(project),
  ProjectChanged: Type.Object(project),
  HypothesisCreated: Type.Object(hypothesis),
  HypothesisChanged: Type.Object(hypothesis),
  HypothesisDeleted: Type.Object({ contentId: Text }),
  DesignSetCreated: Type.Object(designSet),
  DesignSetChanged: Type.Object(designSet),
  DesignSetDeleted: Type.Object({ contentId: Text }),
  StatusDefined: Type.Object({ statusId: Id, label: Text }),
  FieldDefined: Type.Object({ name: Text, label: Text, fieldType: Type.Enum(FIELD_TYPES), choices: Texts }),
  PlacesProvided: Type.Object({
    chunk: Chunk,
    places: Type.Array(Type.Object({ ...placeProperties, parentId: Text }, { title: "ProvidedPlace" })),
  }),
};

export type CatalogEvent = EventsOf<typeof catalogEvents>;
export type FieldDefinition = Static<typeof catalogEvents.FieldDefined>;

/** Every hub has these, numbered from 1. They are not events, so no service waits to learn of them. */
export const DEFAULT_STATUSES = [
  "Draft",
  "Ready for review",
  "Approved",
  "In synthesis",
  "Synthesized",
  "Tested",
  "Rejected",
].map((label, index) => ({ statusId: index + 1, label }));

export const DRAFT_STATUS_ID = 1;
