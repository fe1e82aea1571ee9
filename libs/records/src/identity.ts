import { createHash } from "node:crypto";
import { isMolblock } from "./columns/structure-syntax.js";
import type { FileReading, FileRow, Value } from "./reading.js";
import { places, type Table } from "./table.js";
import { quoted } from "./text/errors.js";

const DATE = /^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[- ][a-z]{3}[- ]\d{2,4})([t ]\d[\d:.]*( ?[ap]m|z)?)?$/;

/** A structure's text without what saving it again changes: spacing, and headers with a time stamp or version. */
export function structureKey(source: string): string {
  const body = isMolblock(source)
    ? source.split("\n").slice(3).join("\n")
    : source.replace(/<(\?xml|cml)\b[^<>]*>/g, "");
  return body.replace(/\s+/g, " ").replaceAll("> <", "><").trim();
}

/**
 * Gives each row that has no ID one made from its content. A row that uses an earlier row's ID for another structure
 * becomes an error, since importing it would replace that compound.
 */
export function settleIdentities(table: Table, rows: FileReading["rows"], unnamed: ReadonlySet<string>): void {
  const owners = new Map<string, FileRow>();
  const copies = new Map<string, number>();
  const derived: number[] = [];
  const repeated: number[] = [];
  rows.forEach((row, index) => {
    if ("error" in row) return;
    const { external_id, source_system = "", source = "" } = row.fields;
    if (external_id === undefined) {
      const digest = contentDigest(row, unnamed);
      const copy = (copies.get(digest) ?? 0) + 1;
      copies.set(digest, copy);
      row.fields.external_id = copy === 1 ? `file-${digest}` : `file-${digest}-${copy}`;
      derived.push(row.record);
      return;
    }
    const key = `${source_system}\0${external_id}`.toLowerCase();
    const owner = owners.get(key);
    if (owner === undefined) owners.set(key, row);
    else if (structureKey(owner.fields.source ?? "") === structureKey(source)) repeated.push(row.record);
    else {
      const error = `The ID ${quoted(external_id)} belongs to another structure in ${table.unit} ${owner.record}. Give each compound its own ID.`;
      rows[index] = { record: row.record, error, external_id };
    }
  });
  if (derived.length > 0) {
    const which = owners.size === 0 ? `every ${table.unit}` : places(table.unit, derived);
    table.notes.push(
      `IDs are derived from the content of ${which}. Sent again with other values, it is a new compound.`,
    );
  }
  if (repeated.length > 0) {
    table.notes.push(
      `An earlier ID and structure are repeated, and the later values win: ${places(table.unit, repeated)}.`,
    );
  }
}

/** Leaves out what a spreadsheet or script changes unasked: headers, column order and unnamed index columns. */
function contentDigest({ fields, data }: FileRow, unnamed: ReadonlySet<string>): string {
  const values = data.filter(({ name }) => !unnamed.has(name)).map(({ value }) => steadyText(value));
  const content = [structureKey(fields.source ?? ""), fields.substance_id, fields.virtual_id, values.sort()];
  return createHash("sha256").update(JSON.stringify(content)).digest("hex").slice(0, 20);
}

/** A value as it survives a spreadsheet, which rounds fractions, drops leading zeros and respells dates. */
function steadyText(value: Value): string {
  const text = String(value).normalize().toLowerCase().replace(/\s+/g, " ");
  if (/^\d+$/.test(text)) return text.replace(/^0+(?=\d)/, "");
  if (typeof value === "number") return String(Number(value.toPrecision(8)));
  return DATE.test(text) ? "date" : text;
}
