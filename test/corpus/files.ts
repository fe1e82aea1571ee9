import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

export function linesOf(...path) {
  const bytes = readFileSync(join(...path));
  return (path.at(-1).endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split(/\r?\n/).filter(Boolean);
}

/** A table with a header and no quoting. */
export function tableOf(separator, ...path) {
  const [header, ...rows] = linesOf(...path).map((line) => line.split(separator));
  return rows.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index]])));
}

export function formWith(file, fields = {}, name = "file") {
  const form = new FormData();
  for (const [key, value] of Object.entries(fields)) form.append(key, value);
  form.append(name, new Blob([readFileSync(file)]), "upload");
  return form;
}
