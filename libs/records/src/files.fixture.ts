import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";
import { readRecords } from "./read-records.js";

const LIMITS = { maxBytes: 2 ** 24, maxRows: 200_000 };

export function read(file, options = {}) {
  return readRecords(typeof file === "string" ? Buffer.from(file) : file, { ...LIMITS, ...options });
}

export function dataOf(row) {
  return Object.fromEntries(row.data.map(({ name, value }) => [name, value]));
}

/** Each row as its structure and data, or as its error. */
export async function contents(file, options = {}) {
  const { rows } = await read(file, options);
  return rows.map((row) => ("error" in row ? `${row.record}: ${row.error}` : [row.fields.source, dataOf(row)]));
}

export async function idsOf(file, options = {}) {
  return (await read(file, options)).rows.map((row) => row.fields?.external_id);
}

export function molblock(element, title = "", stamp = "  Sketch  01012500002D") {
  const atom = `    0.0000    0.0000    0.0000 ${element.padEnd(3)} 0  0  0  0  0  0  0  0  0  0  0  0`;
  return `${title}\n${stamp}\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n${atom}\nM  END\n`;
}

export function sdRecord(element, title = "", fields = {}) {
  const data = Object.entries(fields).map(([name, value]) => `> <${name}>\n${value}\n\n`);
  return `${molblock(element, title)}${data.join("")}$$$$\n`;
}

export function zipOf(parts) {
  const zip = new ZipFile();
  for (const [path, content] of parts) zip.addBuffer(Buffer.from(content), path);
  zip.end();
  return buffer(zip.outputStream);
}

export async function* batchesOf(...batches) {
  yield* batches;
}

export const EXPORT_COLUMNS = [
  ...["id", "content_id", "external_id", "source_system", "private", "project_key", "designset_title"],
  ...["hypothesis_title", "author_username", "create_date", "status", "tags", "Mass"],
];

export function exportRow(source, cells = {}) {
  const always = {
    id: "VXN-0000001",
    content_id: "ab".repeat(20),
    project_key: "KIN",
    create_date: "2025-01-02",
    Mass: 16.04,
  };
  return {
    source,
    cells: new Map([...Object.entries(always), ...(cells instanceof Map ? cells : Object.entries(cells))]),
  };
}
