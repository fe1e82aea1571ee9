import Type from "typebox";
import { ContentId, Id, Nullable, Scalar, Text, Timestamp } from "./shapes.js";

const OptionalText = Nullable(Text);
const Decimal = Nullable(Type.Number());
const Whole = Nullable(Type.Integer());

export const calculatedProperties = {
  Mass: Decimal,
  "Exact mass": Decimal,
  Formula: OptionalText,
  cLogP: Decimal,
  TPSA: Decimal,
  "H-bond donors": Whole,
  "H-bond acceptors": Whole,
  "Rotatable bonds": Whole,
  FSP3: Decimal,
  "Heavy atoms": Whole,
  "Aromatic rings": Whole,
  InChIKey: OptionalText,
};

export const formattedSource = {
  source: OptionalText,
  formattedSourceError: Type.Optional(Type.String({ description: "Why the format cannot express this compound" })),
};

export const compoundRowProperties = {
  id: Type.String({ description: "The substance ID if there is one, else the virtual ID" }),
  content_id: ContentId,
  private: Type.Boolean(),
  project_label: OptionalText,
  project_key: OptionalText,
  project_id: Id(),
  designset_content_id: OptionalText,
  designset_title: OptionalText,
  hypothesis_content_id: OptionalText,
  hypothesis_title: OptionalText,
  author: OptionalText,
  author_username: OptionalText,
  assignee: OptionalText,
  assignee_username: OptionalText,
  create_date: Timestamp,
  modify_date: Timestamp,
  status: OptionalText,
  ...formattedSource,
  virtual_id: Text,
  substance_id: OptionalText,
  previous_ids: Type.Array(Text),
  external_id: OptionalText,
  source_system: OptionalText,
  tags: Type.Array(Text),
  ...calculatedProperties,
  similarity: Type.Optional(Type.Number({ description: "On the hits of a similarity search" })),
};

export const Duplicates = Type.Array(
  Type.Object({ id: Text, content_id: ContentId, project_key: OptionalText }, { title: "Duplicate" }),
  { description: "The first 100 other records of the same compound that the caller may see" },
);

export const userValues = {
  additionalProperties: Scalar,
  description:
    "Additional fields and data stand beside the fixed keys, under their own names. " +
    "A name that is taken gets the prefix `field.` or `data.`.",
};

export const CompoundRow = Type.Object(compoundRowProperties, { ...userValues, title: "Compound" });
