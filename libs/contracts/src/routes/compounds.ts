import Type from "typebox";
import {
  calculatedProperties,
  CompoundRow,
  compoundRowProperties,
  Duplicates,
  formattedSource,
  userValues,
} from "./compound-row.js";
import { QueryFormat } from "./export.js";
import type { Route } from "./route.js";
import {
  AsOf,
  compoundParams,
  ContentId,
  Done,
  Format,
  Id,
  Name,
  NOT_BLANK,
  Nullable,
  Scalar,
  Strict,
  Text,
  Timestamp,
} from "./shapes.js";

const { Optional } = Type;

const Source = Type.String({ pattern: NOT_BLANK, description: "One structure, in any input format" });
const formatQuery = Type.Object({ format: Format });
const Pixels = Optional(Type.Integer({ minimum: 32, maximum: 4096 }));

const editable = {
  designset_content_id: Optional(Nullable(ContentId)),
  status_label: Optional(Name()),
  private: Optional(Type.Boolean()),
};

const HistoryEntry = Type.Object(
  { type: Text, date: Timestamp, username: Nullable(Text), data: Type.Record(Text, Type.Unknown()) },
  { title: "HistoryEntry" },
);

const common = { service: "compound", group: "Compounds" } as const;
const one = { ...common, path: "/api/compounds/:id", params: compoundParams } as const;
const headers = { "If-Match": "The compound's ETag as last read. If it has changed since, the answer is 412." };
const value = { ...one, method: "POST", headers, flatBody: "form", response: Done } as const;

export const compoundRoutes = {
  createCompound: {
    ...common,
    method: "POST",
    path: "/api/compounds",
    summary: "Create a compound",
    query: formatQuery,
    body: Strict({ source: Source, project_id: Optional(Id("Needed unless a design set is given")), ...editable }),
    status: 201,
    response: Type.Object({ ...compoundRowProperties, duplicates: Duplicates }, userValues),
  },
  getCompound: {
    ...one,
    method: "GET",
    summary: "Get a compound",
    query: Type.Object({ format: Format, as_of: AsOf }),
    response: CompoundRow,
  },
  changeCompound: {
    ...one,
    method: "PATCH",
    summary: "Change a compound",
    query: formatQuery,
    headers,
    body: Strict({
      source: Optional(Source),
      ...editable,
      assignee_username: Optional(Nullable(Name())),
      substance_id: Optional(Nullable(Name())),
    }),
    response: CompoundRow,
  },
  deleteCompound: { ...one, method: "DELETE", summary: "Delete a compound", headers, status: 204 },
  recordData: {
    ...value,
    path: "/api/compounds/:id/data",
    summary: "Record a data value; null takes it away",
    body: Type.Object({ column: Type.String({ pattern: NOT_BLANK }), value: Scalar }),
  },
  setField: {
    ...value,
    path: "/api/compounds/:id/additionalfield",
    summary: "Set an additional field; null clears it",
    body: Type.Object({ name: Type.String({ description: "The field's name, not its label" }), value: Scalar }),
  },
  getHistory: {
    ...one,
    method: "GET",
    path: "/api/compounds/:id/history",
    summary: "List who changed what, oldest first",
    response: Type.Array(HistoryEntry),
  },
  getImage: {
    ...one,
    method: "GET",
    path: "/api/compounds/:id/image.svg",
    summary: "Draw a compound",
    query: Type.Object({
      highlight: Optional(Type.String({ description: "A substructure query whose match is marked" })),
      queryFormat: QueryFormat,
      width: Pixels,
      height: Pixels,
    }),
    produces: "image/svg+xml",
  },
  analyseStructure: {
    ...common,
    method: "POST",
    path: "/api/structures/analyse",
    summary: "Calculate and convert a structure, and look for its duplicates, without storing it",
    query: formatQuery,
    body: Strict({ source: Source }),
    readOnly: true,
    response: Type.Object({
      ...formattedSource,
      properties: Type.Object(calculatedProperties, { title: "CalculatedFields" }),
      duplicates: Duplicates,
    }),
  },
} satisfies Record<string, Route>;
