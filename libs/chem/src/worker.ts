import type { SubstructureQuery } from "@retort/search";
import { EMPTY_DRAWING } from "./files/record.js";
import { splitStructures } from "./files/split.js";
import { analyse, probeOf } from "./molecule/analyse.js";
import { loadIndigo, type Indigo } from "./molecule/indigo.js";
import { lacksCoordinates } from "./molecule/parities.js";
import { compoundOf, inputOf, type Reader } from "./molecule/read.js";
import { loadToolkit } from "./molecule/toolkit.js";
import { ChemistryError } from "./outcome.js";
import { depict } from "./output/depict.js";
import { write } from "./output/write.js";
import { serve } from "./pool/serve.js";
import { checkSize } from "./query-text.js";
import type { StructureLimits, Task, TaskResults } from "./tasks.js";

await serve(async (settings, load) => {
  const limits = settings as StructureLimits;
  const toolkit = await loadToolkit();
  let indigo: Promise<Indigo> | undefined;
  const reader: Reader = { toolkit, indigo: () => (indigo ??= load(loadIndigo)), maxAtoms: limits.maxAtoms };
  return async (task, text) => {
    try {
      return await perform(reader, limits, task as Task, text);
    } finally {
      toolkit.release();
    }
  };
});

async function perform(
  reader: Reader,
  limits: StructureLimits,
  task: Task,
  text: string,
): Promise<TaskResults[Task["type"]]> {
  if (task.type === "split") return splitStructures(text, task.maxRecords);
  checkSize(text, limits.maxStructureBytes);
  if (task.type === "drawnQuery") return drawnQuery(reader, text);
  const { toolkit } = reader;
  const input = await inputOf(reader, text, "queryFormat" in task && task.queryFormat === "smarts");
  switch (task.type) {
    case "check":
      compoundOf(toolkit, input);
      return null;
    case "analyse":
    case "moleculeQuery":
      return analyse(toolkit, input);
    case "similarityQuery":
      return probeOf(toolkit, input);
    case "convert":
      return write(reader, compoundOf(toolkit, input), task.format);
    case "depict":
      return depict(toolkit, compoundOf(toolkit, input), task.options);
  }
}

async function drawnQuery(reader: Reader, source: string): Promise<SubstructureQuery> {
  const { text, sketch } = await inputOf(reader, source);
  if (!sketch) return { text, readAs: "smiles" };
  if (sketch.atoms.length === 0) throw new ChemistryError(EMPTY_DRAWING);
  const hasParities = sketch.atoms.some(({ parity }) => parity) || sketch.bonds.some(({ geometry }) => geometry);
  if (!hasParities || !lacksCoordinates(sketch)) return { text, readAs: "molblock" };
  // Only as one compound can a table without coordinates keep its stereo.
  return { text: compoundOf(reader.toolkit, { text, sketch }).input.text.split(" ", 1)[0] ?? "", readAs: "smiles" };
}
