import type { SubstructureQuery } from "@retort/search";
import { indexEntry } from "@retort/search/entry";
import type { Analysis } from "./analysis.js";
import { EMPTY_DRAWING } from "./files/record.js";
import { splitStructures } from "./files/split.js";
import { duplicateKey } from "./molecule/identity.js";
import { inchiKeyOf, inchiOf } from "./molecule/inchi.js";
import { loadIndigo, type Indigo } from "./molecule/indigo.js";
import type { Molecule } from "./molecule/molecule.js";
import { lacksCoordinates } from "./molecule/parities.js";
import { inputOf, readMolecule, type Reader } from "./molecule/read.js";
import { loadToolkit, type Toolkit } from "./molecule/toolkit.js";
import { ChemistryError } from "./outcome.js";
import { depict } from "./output/depict.js";
import { write } from "./output/write.js";
import { serve } from "./pool/serve.js";
import { calculate } from "./properties/calculate.js";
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
  const molecule = await readMolecule(reader, text, task.type === "moleculeQuery" && task.queryFormat === "smarts");
  switch (task.type) {
    case "check":
      return null;
    case "analyse":
    case "moleculeQuery":
      return analyse(reader.toolkit, molecule);
    case "convert":
      return write(reader, molecule, task.format);
    case "depict":
      return depict(reader.toolkit, molecule, task.options);
  }
}

function analyse(toolkit: Toolkit, molecule: Molecule): Analysis {
  const { mol, graph } = molecule;
  // A copy, since a view of Node's shared buffer pool would carry the whole pool to the main thread.
  const entry = new Uint8Array(indexEntry(mol));
  const inchiKey = inchiKeyOf(toolkit, inchiOf(toolkit, molecule));
  return {
    smiles: mol.get_smiles(),
    properties: { ...calculate(toolkit, mol, graph), InChIKey: inchiKey },
    duplicateKey: duplicateKey(toolkit, molecule, inchiKey),
    indexEntry: entry,
  };
}

async function drawnQuery(reader: Reader, source: string): Promise<SubstructureQuery> {
  const { text, sketch } = await inputOf(reader, source);
  if (!sketch) return { text, readAs: "smiles" };
  if (sketch.atoms.length === 0) throw new ChemistryError(EMPTY_DRAWING);
  const hasParities = sketch.atoms.some(({ parity }) => parity) || sketch.bonds.some(({ geometry }) => geometry);
  if (!hasParities || !lacksCoordinates(sketch)) return { text, readAs: "molblock" };
  // Only as one compound can a table without coordinates keep its stereo.
  return { text: (await readMolecule(reader, source)).input.text.split(" ", 1)[0] ?? "", readAs: "smiles" };
}
