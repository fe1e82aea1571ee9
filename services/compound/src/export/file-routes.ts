import { CALCULATED_FIELDS } from "@retort/chem";
import { routes } from "@retort/contracts";
import { type Cell, type ExportRow, writeCsv, writeSdf, writeXlsx } from "@retort/records/export";
import { Answer, type ServiceContext } from "@retort/service";
import type { CompoundViews } from "../compounds/view.js";
import type { Stores } from "../stores.js";
import { FILE_FORMATS, readFormat } from "../structures/structures.js";
import { columnKeys } from "./column-keys.js";
import { readBatches } from "./paging.js";
import { fixedValues } from "./rows.js";
import type { Select, Selection } from "./selection.js";

const FIXED_COLUMNS = [
  ...["id", "content_id", "external_id", "source_system", "private", "project_label", "project_key", "project_id"],
  ...["designset_content_id", "designset_title", "hypothesis_content_id", "hypothesis_title"],
  ...["author", "author_username", "assignee", "assignee_username", "create_date", "modify_date", "status", "tags"],
  ...CALCULATED_FIELDS,
];

const KINDS = [
  { route: routes.exportSdf, ending: "sdf", format: FILE_FORMATS.sdf, write: writeSdf },
  { route: routes.exportCsv, ending: "csv", format: FILE_FORMATS.table, write: writeCsv },
  { route: routes.exportXlsx, ending: "xlsx", format: FILE_FORMATS.table, write: writeXlsx },
];

const BATCH = 10_000;

/** An import takes one prefix off a name that is the hub's own, so such a name gets one even if it has some already. */
function headings(names: string[], prefix: string, taken: string[]): Map<string, string> {
  const used = new Set(taken);
  return new Map(
    names.map((name) => {
      let heading = [...FIXED_COLUMNS, "source"].includes(name.replace(/^((data|field)\.)+/, ""))
        ? prefix + name
        : name;
      while (used.has(heading)) heading = prefix + heading;
      used.add(heading);
      return [name, heading];
    }),
  );
}

/** The data columns of the selected compounds, in the order they first appear, and whether each holds a number. */
async function dataColumns(views: CompoundViews, selection: Selection): Promise<Map<string, boolean>> {
  const { scope, rewind } = selection;
  const columns = new Map<string, boolean>();
  const note = (name: string, numeric: boolean): unknown => columns.set(name, numeric || (columns.get(name) ?? false));
  const ascending = selection.ordinals.toSorted();
  if (rewind) {
    for await (const batch of readBatches(views, { ordinals: ascending, scope, rewind }))
      for (const { name, value } of batch.flatMap(({ data }) => data)) note(name, typeof value === "number");
    return columns;
  }
  for (let from = 0; from < ascending.length; from += BATCH) {
    const batch = ascending.subarray(from, from + BATCH);
    const found = views.aggregate<{ _id: string; numeric: boolean }>(
      [
        { $match: { ...scope, ordinal: { $in: [...batch] } } },
        { $unwind: { path: "$data", includeArrayIndex: "place" } },
        {
          $group: {
            _id: "$data.name",
            numeric: { $max: { $isNumber: "$data.value" } },
            first: { $min: { ordinal: "$ordinal", place: "$place" } },
          },
        },
        { $sort: { first: 1 } },
      ],
      { hint: { ordinal: 1 } },
    );
    for await (const { _id, numeric } of found) note(_id, numeric);
  }
  return columns;
}

export function serveFiles({ serve }: ServiceContext<"compound">, { views, structures }: Stores, select: Select): void {
  for (const { route, ending, format, write } of KINDS) {
    serve(route, async ({ caller, query }) => {
      const selection = await select(caller, query);
      const { names } = selection;
      const fieldKeys = headings(
        [...names.catalog.fields.values()].map(({ name }) => name),
        "field.",
        [],
      );
      const dataKeys = headings([...(await dataColumns(views, selection)).keys()], "data.", [...fieldKeys.values()]);

      async function* rows(): AsyncGenerator<ExportRow[]> {
        for await (const batch of readBatches(views, selection)) {
          const sources = await structures.convert(
            batch.map(({ source }) => source),
            readFormat(format),
          );
          yield batch.map((view, index) => {
            const fixed = fixedValues(view, names);
            const cells = new Map<string, Cell>(FIXED_COLUMNS.map((column) => [column, fixed[column] ?? null]));
            for (const { name, value } of view.fields) cells.set(fieldKeys.get(name) ?? "", value);
            for (const { name, value } of view.data) cells.set(dataKeys.get(name) ?? "", value);
            const converted = sources[index];
            // A cell can hold any format, so what CXSMILES cannot express goes out as it came in.
            return { cells, source: converted?.ok ? converted.value : ending === "sdf" ? null : view.source };
          });
        }
      }

      return new Answer(write([...FIXED_COLUMNS, ...fieldKeys.values(), ...dataKeys.values()], rows()), {
        "content-type": ending === "xlsx" ? route.produces : `${route.produces}; charset=utf-8`,
        "content-disposition": `attachment; filename="compounds.${ending}"`,
      });
    });
  }

  serve(routes.listColumns, async ({ caller, query }) => {
    const selection = await select(caller, query);
    const { catalog } = selection.names;
    const keys = columnKeys(catalog);
    const data = await dataColumns(views, selection);
    const numeric = [...data.values()];
    return [
      ...CALCULATED_FIELDS.map((name) => ({
        name,
        kind: "calculated" as const,
        numeric: name !== "Formula" && name !== "InChIKey",
      })),
      ...[...catalog.fields.values()].map(({ name, fieldType }) => ({
        name: keys.fields.get(name) ?? name,
        kind: "field" as const,
        numeric: fieldType === "number",
      })),
      ...keys
        .data([...data.keys()])
        .map((name, index) => ({ name, kind: "data" as const, numeric: numeric[index] ?? false })),
    ];
  });
}
