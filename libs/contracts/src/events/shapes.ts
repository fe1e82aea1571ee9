import Type, { type Static, type TNull, type TObject, type TSchema, type TUnion } from "typebox";
import { PERMISSIONS } from "../caller.js";

export const Text = Type.String();
export const Id = Type.Integer();
export const Flag = Type.Boolean();
export const Texts = Type.Array(Text);
export const Permissions = Type.Array(Type.Enum(PERMISSIONS));

export function Nullable<T extends TSchema>(schema: T): TUnion<[TNull, T]> {
  return Type.Union([Type.Null(), schema]);
}

/** Null takes a value away. */
const Value = Type.Union([Type.Null(), Text, Type.Number(), Flag]);
export type Value = Static<typeof Value>;

/** Users name these values, so the names are never keys of a stored document. */
export const NamedValues = Type.Array(Type.Object({ name: Text, value: Value }, { title: "NamedValue" }));
export type NamedValue = Static<typeof NamedValues>[number];

/** Names one chunk of one import. Every request about a chunk, and every answer, carries it. */
export const Chunk = Type.String();

export const RowFailures = Type.Array(
  Type.Object({ row: Id, contentId: Nullable(Text), cause: Text }, { title: "RowFailure" }),
);
export type RowFailure = Static<typeof RowFailures>[number];

/** Where import rows want to go. Without a design set, they go straight under the hypothesis. */
export const placeProperties = { projectId: Id, hypothesisTitle: Text, designSetTitle: Nullable(Text) };

/** The union of a service's events, each with its name as `type`. */
export type EventsOf<Table extends Record<string, TObject>> = {
  [Name in keyof Table]: { type: Name } & (keyof Table[Name]["properties"] extends never
    ? unknown
    : Static<Table[Name]>);
}[keyof Table];
