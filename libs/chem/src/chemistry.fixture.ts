import { afterAll } from "@jest/globals";
import { createChemistry, parseFormat } from "./index.js";

/** One pool for a test file, with short ways to ask it about one structure. */
export function useChemistry(options = {}) {
  const chemistry = createChemistry({
    maxStructureBytes: 256 * 1024,
    maxAtoms: 2000,
    timeLimitMs: 100_000,
    threads: 1,
    ...options,
  });
  afterAll(() => chemistry.close());
  const valueOf = ([outcome]) => {
    if (!outcome.ok) throw new Error(outcome.error);
    return outcome.value;
  };
  const analyse = async (source) => valueOf(await chemistry.analyse([source], "bulk"));
  return {
    chemistry,
    analyse,
    smilesOf: async (source) => (await analyse(source)).smiles,
    keyOf: async (source) => (await analyse(source)).duplicateKey,
    convert: async (source, format) => valueOf(await chemistry.convert([source], parseFormat(format), "bulk")),
  };
}

/** A V2000 molfile from atoms as "symbol x y parity" and bonds as "from to order stereo". */
export function molfile(atoms, bonds, { title = "", properties = [] } = {}) {
  const columns = (values) => values.map((value) => String(value).padStart(3)).join("");
  const atomLine = ([symbol, x = 0, y = 0, parity = 0]) =>
    `${[x, y, 0].map((value) => Number(value).toFixed(4).padStart(10)).join("")} ${symbol.padEnd(3)} 0${columns([0, parity])}`;
  return [
    title,
    "  Test              2D",
    "",
    `${columns([atoms.length, bonds.length, 0, 0, 0, 0])}            999 V2000`,
    ...atoms.map((atom) => atomLine(atom.split(" "))),
    ...bonds.map((bond) => columns([...bond.split(" "), 0].slice(0, 4))),
    ...properties,
    "M  END",
    "",
  ].join("\n");
}

export const ethanol = (title = "") => molfile(["C 0 0", "C 1.3 0.75", "O 2.6 0"], ["1 2 1", "2 3 1"], { title });

/** The `<molecule>` with atoms as "symbol x y more-attributes" and bonds as "from to order stereo-mark". */
export function mrvMolecule(atoms, bonds, inside = "") {
  const atomTag = ([symbol, x, y, ...more], index) =>
    `<atom id="a${index + 1}" elementType="${symbol}" x2="${x}" y2="${y}" ${more.join(" ")}/>`;
  const bondTag = ([from, to, order, mark], index) =>
    `<bond id="b${index + 1}" atomRefs2="a${from} a${to}" order="${order}">${mark ? `<bondStereo>${mark}</bondStereo>` : ""}</bond>`;
  const atomArray = atoms.map((atom, index) => atomTag(atom.split(" "), index)).join("");
  const bondArray = bonds.map((bond, index) => bondTag(bond.split(" "), index)).join("");
  return `<molecule molID="m1"><atomArray>${atomArray}</atomArray><bondArray>${bondArray}</bondArray>${inside}</molecule>`;
}

export const mrv = (...molecules) =>
  `<cml>${molecules.map((molecule) => `<MDocument><MChemicalStruct>${molecule}</MChemicalStruct></MDocument>`).join("")}</cml>`;

/** Seen from above, N, COOH and CH3 turn anticlockwise, and the wedge on N puts the hydrogen below: S. */
export const ALANINE_ATOMS = ["C 0 0", "N 0 1.5", "C -1.3 -0.75", "C 1.3 -0.75", "O -2.6 0", "O -1.3 -2.25"];
export const alanineBonds = (mark) => [`1 2 1 ${mark}`, "1 3 1", "1 4 1", "3 5 1", "3 6 2"];
export const L_ALANINE = "C[C@H](N)C(=O)O";
export const D_ALANINE = "C[C@@H](N)C(=O)O";
