import Type, { type Static } from "typebox";
import { ENVELOPE_BYTES, type Route } from "./route.js";
import { Count, FilePart, Id, Name, NOT_BLANK, Nullable, Scalar, Text, Timestamp } from "./shapes.js";

const { Optional } = Type;

const MaybeName = Optional(Nullable(Type.String({ maxLength: 200 })));
const Identifier = Type.Union([Name(), Type.Number()]);
const MaybeIdentifier = Optional(Type.Union([Type.Null(), Type.String({ maxLength: 200 }), Type.Number()]));
const MaybeId = Optional(Nullable(Id()));

/** Null and the empty text count as a key left out. */
export const RawRow = Type.Object(
  {
    external_id: Identifier,
    source: Type.String({ pattern: NOT_BLANK, description: "One structure, in any input format" }),
    owner_username: Name(),
    project_id: MaybeId,
    project_key: MaybeName,
    status_id: MaybeId,
    status_label: MaybeName,
    substance_id: MaybeIdentifier,
    virtual_id: MaybeIdentifier,
    hypothesis_title: MaybeName,
    designset_title: MaybeName,
    source_system: MaybeName,
    visibility: Optional(Nullable(Type.Integer({ minimum: 0, maximum: 1, description: "0 is private, 1 shared" }))),
    raw_data: Optional(
      Nullable(Type.Record(Text, Type.Unknown(), { description: "A key that names a field sets it; others are data" })),
    ),
    add_tags: Optional(Nullable(Type.Array(Text))),
    allow_user_provisioning: Optional(Nullable(Type.Boolean({ description: "Create an unknown owner, deactivated" }))),
    generate_virtual_id: Optional(Type.Unknown({ deprecated: true, description: "Ignored: every compound gets one" })),
  },
  {
    title: "ImportRow",
    description:
      "A row needs `project_id` or `project_key`, and `status_id` or `status_label`. " +
      "Its project, `source_system` and `external_id` say which compound it is.",
  },
);
export type RawRow = Static<typeof RawRow>;

const FileForm = Type.Object(
  {
    file: FilePart,
    project_key: Optional(Name("The project of every row; or give `project_id`")),
    project_id: Optional(Id()),
    owner_username: Optional(Name("The caller unless given")),
    status_label: Optional(Name("Draft unless given")),
    hypothesis_title: Optional(Name()),
    designset_title: Optional(Name()),
    source_system: Optional(Name()),
    visibility: Optional(Type.Integer({ minimum: 0, maximum: 1, description: "0 is private, 1 shared" })),
    add_tags: Optional(Type.Array(Text, { description: "Tags for every row", "x-commas": "split" })),
    allow_user_provisioning: Optional(Type.Boolean()),
    mapping: Optional(
      Type.String({
        description: "A JSON object. It maps a column to a role such as `source`, to another data name, or to null.",
        examples: ['{"Cpd": "external_id", "Notes": null}'],
      }),
    ),
    encoding: Optional(Name("Such as `windows-1250`; detected unless given")),
    delimiter: Optional(Type.String({ maxLength: 9, description: "Detected unless given; `tab` for a tab" })),
    decimal: Optional(Type.Enum([".", ","], { description: "The decimal mark; detected unless given" })),
    sheet: Optional(Name("The worksheet of a workbook")),
    dry_run: Optional(Type.Boolean({ description: "Store nothing, and show how the first rows would be read" })),
  },
  { additionalProperties: false },
);
export type FileForm = Static<typeof FileForm>;

const Started = Type.Object({ import_session_id: Id() }, { title: "ImportStarted" });

const Preview = Type.Object(
  {
    format: Text,
    total_count: Count,
    columns: Type.Array(Type.Object({ name: Text, role: Text, target: Nullable(Text), type: Text })),
    notes: Type.Array(Text),
    rows: Type.Array(
      Type.Object({
        record: Count,
        external_id: Nullable(Text),
        source: Nullable(Text),
        raw_data: Type.Record(Text, Scalar),
        error: Nullable(Text),
      }),
    ),
  },
  { title: "ImportPreview" },
);

const common = { service: "import", group: "Import" } as const;
const session = { ...common, method: "GET", params: Type.Object({ id: Id("The import session") }) } as const;

export const importRoutes = {
  importRawData: {
    ...common,
    method: "POST",
    path: "/api/import/rawdata",
    summary: "Import rows",
    description: "The rows are stored before the answer and imported after it. A bad row is a row error.",
    body: Type.Array(RawRow),
    rawBody: true,
    maxBodyBytes: (limits) => ({ bytes: limits.importBytes, limit: "importBytes" }),
    response: Started,
  },
  importFile: {
    ...common,
    method: "POST",
    path: "/api/import/file",
    summary: "Import an SDF, MRV, SMILES, CSV, TSV or XLSX file, gzipped or not",
    description: "A column of the file overrides the form's default of the same name.",
    multipart: FileForm,
    maxBodyBytes: (limits) => ({ bytes: limits.importBytes + ENVELOPE_BYTES, limit: "importBytes" }),
    response: Type.Union([Started, Preview]),
  },
  getImportStatus: {
    ...session,
    path: "/api/import/rawdata/status/:id",
    summary: "Say how far an import has come",
    response: Type.Object({
      remaining_count: Count,
      error_count: Count,
      total_count: Count,
      last_error: Optional(Type.Object({ timestamp: Timestamp, description: Text })),
    }),
  },
  listImportErrors: {
    ...session,
    path: "/api/import/rawdata/errors/:id",
    summary: "List an import's row errors, in row order",
    query: Type.Object({ offset: Optional(Count), limit: Optional(Id("100 at most")) }),
    response: Type.Array(
      Type.Object(
        {
          external_id: Nullable(Text),
          content_id: Nullable(Text),
          error_cause: Text,
          record: Id("From 1: the place in the array, or the row, line or record of the file"),
        },
        { title: "ImportError" },
      ),
    ),
  },
} satisfies Record<string, Route>;
