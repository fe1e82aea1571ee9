import Type, { type Static } from "typebox";
import { PublicRecord } from "../events/public.js";
import { CompoundRow, formattedSource, userValues } from "./compound-row.js";
import type { Route } from "./route.js";
import { AsOf, ContentId, Count, Format, Id, IdList, Moment, Nullable, Text, TextList } from "./shapes.js";

const { Optional } = Type;

const Span = Optional(
  Type.Enum(["1d", "1w", "1m", "3m", "1y", "10y"], {
    description: "Within this calendar span of now. It overrides the matching `_before` and `_after`.",
  }),
);

export const QueryFormat = Optional(
  Type.Enum(["smarts", "smiles", "mol", "mrv"], { description: "How to read the query; guessed unless given" }),
);

const filters = {
  registration_ids: TextList("Virtual or substance IDs, present or earlier"),
  external_ids: TextList("The IDs that imports gave"),
  project_label: TextList("Project labels"),
  project_key: TextList("Project keys"),
  project_id: IdList("Project IDs"),
  hypothesis_content_ids: TextList("Content IDs of hypotheses"),
  hypothesis: TextList("Hypothesis titles"),
  designset_content_ids: TextList("Content IDs of design sets"),
  designset: TextList("Design set titles"),
  status: TextList("Status labels"),
  author: TextList("Display names of authors"),
  author_username: TextList("Usernames of authors"),
  assignee: TextList("Display names of assignees"),
  assignee_username: TextList("Usernames of assignees"),
  structure: Optional(Type.String({ description: "The query: SMARTS for `sss`, a molecule for `sim` and `dup`" })),
  searchType: Optional(
    Type.Enum(["sss", "sub", "sim", "dup"], { description: "`sss` unless given; `sub` is the same" }),
  ),
  threshold: Optional(
    Type.Number({ minimum: 0, maximum: 1, description: "Least Tanimoto of `sim`; 0.5 unless given" }),
  ),
  queryFormat: QueryFormat,
  create_date: Span,
  create_date_before: Moment,
  create_date_after: Moment,
  modify_date: Span,
  modify_date_before: Moment,
  modify_date_after: Moment,
  visibility: Optional(Type.Enum(["private", "public", "mixed"], { description: "`mixed` unless given" })),
  tags: TextList("Compounds with any of these tags"),
  as_of: AsOf,
  where: Optional(
    Type.Array(Text, {
      maxItems: 50,
      description: "A calculated, data or field column, one of `<` `<=` `=` `!=` `>=` `>`, and a value. All must hold.",
      examples: [["cLogP<3"]],
    }),
  ),
};

const ordered = {
  ...filters,
  sort: Optional(Type.String({ description: "A column, with `-` before it for descending. Empty values come last." })),
};

const paging = {
  offset: Optional(Id("How many compounds to skip")),
  limit: Optional(Id("The most compounds to give; 0 gives just the total")),
  format: Format,
};

const Filters = Type.Object(filters);
const Selection = Type.Object(ordered);
const ExportQuery = Type.Object(
  {
    ...paging,
    ...ordered,
    cursor: Optional(Type.String({ description: "The `nextCursor` of the page before, in place of `offset`" })),
    columns: TextList("Give only these keys of each compound, and `content_id`"),
  },
  { additionalProperties: false },
);

export type ExportFilters = Static<typeof Filters>;
export type ExportSelection = Static<typeof Selection>;
export type ExportQuery = Static<typeof ExportQuery>;

const totals = { total: Count, limit: Count, offset: Count };

const pageEnd = { ...totals, hasMore: Type.Boolean(), nextCursor: Nullable(Text) };

const NarrowedRow = Type.Object(
  { ...Type.Partial(CompoundRow).properties, content_id: ContentId },
  { ...userValues, title: "NarrowedCompound" },
);

const ExportAnswer = Type.Union([
  Type.Object({ compounds: Type.Array(CompoundRow), ...pageEnd }, { title: "ExportPage" }),
  Type.Object(
    { compounds: Type.Array(NarrowedRow), ...pageEnd },
    { title: "NarrowedExportPage", description: "The answer when `columns` is given" },
  ),
]);

const PublicCompound = Type.Object(
  { content_id: ContentId, currentId: Text, previousIds: Type.Array(Text), ...formattedSource, url: Text },
  { title: "PublicCompound" },
);

const Column = Type.Object(
  {
    name: Type.String({ description: "Its key in an export row" }),
    kind: Type.Enum(["calculated", "field", "data"]),
    numeric: Type.Boolean({ description: "Whether any of its values is a number" }),
  },
  { title: "Column" },
);

const common = { method: "GET", service: "compound", group: "Export and search" } as const;
const file = { ...common, query: Selection } as const;

export const exportRoutes = {
  listPublicCompounds: {
    ...common,
    path: "/api/compounds/public",
    summary: "List the IDs and structures of the shared compounds",
    query: Type.Object(paging),
    response: Type.Object({ compounds: Type.Array(PublicCompound), ...totals }),
  },
  exportCompounds: {
    ...common,
    path: "/api/compounds/export",
    summary: "Filter, search and export compounds",
    description: "Filters combine with AND, and the values of one filter with OR. The order is that of creation.",
    query: ExportQuery,
    response: ExportAnswer,
  },
  exportCompoundsByPost: {
    ...common,
    method: "POST",
    path: "/api/compounds/export",
    summary: "Export with the parameters as JSON, for long ID lists and drawn queries",
    body: ExportQuery,
    flatBody: "parameters",
    readOnly: true,
    response: ExportAnswer,
  },
  exportSdf: {
    ...file,
    path: "/api/compounds/export.sdf",
    summary: "Export every match as an SD file",
    produces: "chemical/x-mdl-sdfile",
  },
  exportCsv: { ...file, path: "/api/compounds/export.csv", summary: "Export every match as CSV", produces: "text/csv" },
  exportXlsx: {
    ...file,
    path: "/api/compounds/export.xlsx",
    summary: "Export every match as an Excel workbook",
    produces: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  },
  listChanges: {
    ...common,
    path: "/api/compounds/changes",
    summary: "Follow the changes of the shared compounds",
    description: "The records of the analysts' topic, oldest first, for the projects that the caller may read.",
    query: Type.Object({
      cursor: Optional(Type.String({ description: "The `nextCursor` of the answer before; the start unless given" })),
      limit: Optional(Type.Integer({ minimum: 1, description: "The most changes to give; an answer may hold fewer" })),
    }),
    response: Type.Object({
      changes: Type.Array(PublicRecord),
      nextCursor: Type.String({ description: "Always given: keep it, and ask again later" }),
      hasMore: Type.Boolean({ description: "Whether to ask again at once" }),
    }),
  },
  listColumns: {
    ...common,
    path: "/api/compounds/columns",
    summary: "List the value columns of the matching compounds",
    query: Filters,
    response: Type.Array(Column),
  },
} satisfies Record<string, Route>;
