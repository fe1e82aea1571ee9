import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

function linesOf(directory, file) {
  const bytes = readFileSync(join(directory, file));
  const text = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  return text.split(/\r?\n/).filter((line) => line.trim() !== "" && !line.startsWith("#"));
}

export const rowsOf = (directory, file) => linesOf(directory, file).map((line) => line.split("\t"));

export function queriesOf(directory, file) {
  return linesOf(directory, `queries/${file}`).map((line) => {
    if (file.endsWith(".smi")) return { text: line.split("\t")[0].replaceAll("\\\\", "\\"), readAs: "smiles" };
    if (file.endsWith(".tsv")) return { text: line.split("\t")[1], readAs: "smarts" };
    return { text: file.endsWith(".csv") ? line.split('"')[1] : line.trim().split(/\s/)[0], readAs: "smarts" };
  });
}
