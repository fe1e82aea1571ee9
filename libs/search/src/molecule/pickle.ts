import type { Mol } from "@rdkit/rdkit";

/**
 * Reads RDKit's binary form of a molecule or query. Unlike its JSON, that form holds valences, hybridisation and bond
 * types as RDKit's own matcher sees them, and takes a fraction of the time to write and read.
 */

export interface PickledQuery {
  description: string;
  negated: boolean;
  operator: "and" | "or" | "xor" | "any" | "compare" | "recursive";
  /** The inclusive bounds of a comparison. */
  min: number;
  max: number;
  children: PickledQuery[];
  recursive?: PickledMolecule;
}

export interface PickledAtom {
  element: number;
  aromatic: boolean;
  charge: number;
  /** 1 is clockwise and 2 anticlockwise, in the order of the atom's bonds. Other geometries are 0. */
  chirality: number;
  hybridisation: number;
  /** Hydrogens that are not atoms of the graph. */
  hydrogens: number;
  valence: number;
  radicals: number;
  isotope: number;
  query: PickledQuery | undefined;
}

/** Whether `from`, a neighbour of a double bond's first atom, is on the same side as `to`, a neighbour of its second. */
export interface DoubleBondStereo {
  from: number;
  to: number;
  cis: boolean;
}

export interface PickledBond {
  from: number;
  to: number;
  /** RDKit's `BondType`. */
  type: number;
  stereo: DoubleBondStereo | undefined;
  /** The bond ends at any one of several atoms. */
  variable: boolean;
  query: PickledQuery | undefined;
}

export interface PickledMolecule {
  atoms: PickledAtom[];
  bonds: PickledBond[];
  rings: number[][];
}

const FORMAT = 16;
const SP3 = 4;
const STEREO = { z: 2, trans: 5, cis: 4 };
// prettier-ignore
const TAG = {
  atoms: 1, bonds: 11, sssr: 19, end: 22, conformers: 23, mapNumber: 24, query: 25, value: 26, negated: 27, children: 28,
  and: 30, or: 31, xor: 32, equals: 33, greater: 34, greaterOrEqual: 35, less: 36, lessOrEqual: 37, range: 38, any: 40,
  ringCount: 41, recursive: 42, endQuery: 43, dummyLabel: 44, label: 65, symmetricSssr: 66, otherRings: 68,
};

class Cursor {
  private at = 0;
  constructor(private readonly bytes: Uint8Array) {}

  peek(): number {
    return this.bytes[this.at] ?? unsupported("it ends early");
  }
  byte(): number {
    return this.bytes[this.at++] ?? unsupported("it ends early");
  }
  int(): number {
    return this.byte() | (this.byte() << 8) | (this.byte() << 16) | (this.byte() << 24);
  }
  index(wide: boolean): number {
    return wide ? this.int() : this.byte();
  }
  skip(length: number): void {
    this.at += length;
  }
  text(): string {
    const length = this.int();
    return Buffer.from(this.bytes.buffer, this.bytes.byteOffset + (this.at += length) - length, length).toString();
  }
  accept(tag: number): boolean {
    return this.peek() === tag && ++this.at > 0;
  }
  expect(tag: number): void {
    if (!this.accept(tag)) unsupported(`byte ${this.at} is not tag ${tag}`);
  }
}

function unsupported(reason: string): never {
  throw new Error(`The search index cannot read this RDKit version's binary molecule: ${reason}.`);
}

export function unpickle(mol: Mol): PickledMolecule {
  return readMolecule(new Cursor(mol.get_as_uint8array('{"propertyFlags":"NoProps"}') as Uint8Array));
}

/** Unpickles and frees what `parse` returns. Answers nothing if RDKit refuses the text. */
export function unpickleParsed(parse: () => Mol | null): PickledMolecule | undefined {
  let mol: Mol | null = null;
  try {
    mol = parse();
    return mol ? unpickle(mol) : undefined;
  } catch (error) {
    // A C++ exception is a refusal. An `Error` may be a trap, after which RDKit cannot be trusted.
    if (Object.prototype.toString.call(error) !== "[object WebAssembly.Exception]") throw error;
    return undefined;
  } finally {
    mol?.delete();
  }
}

/** Stops after the rings: S-groups, stereo groups and coordinates play no part in a match. */
function readMolecule(input: Cursor): PickledMolecule {
  input.skip(8);
  const format = input.int();
  if (format !== FORMAT) unsupported(`its format is ${format}, not ${FORMAT}`);
  input.skip(8);
  const atomCount = input.int();
  const bondCount = input.int();
  const wide = atomCount > 255;
  const molecule: PickledMolecule = { atoms: [], bonds: [], rings: [] };
  input.skip(1);
  input.expect(TAG.atoms);
  for (let i = 0; i < atomCount; i++) molecule.atoms.push(readAtom(input));
  input.expect(TAG.bonds);
  for (let i = 0; i < bondCount; i++) molecule.bonds.push(readBond(input, wide));
  const next = input.peek();
  if (next === TAG.sssr || (next >= TAG.symmetricSssr && next <= TAG.otherRings)) {
    input.skip(1);
    for (let rings = input.int(); rings > 0; rings--) {
      const ring: number[] = [];
      for (let size = input.index(wide); size > 0; size--) ring.push(input.index(wide));
      molecule.rings.push(ring);
    }
  }
  return molecule;
}

function readAtom(input: Cursor): PickledAtom {
  const element = input.byte();
  const flags = input.byte();
  const present = input.int();
  if (flags & 0x83 || present & ~0x1fe) unsupported("an atom has unknown fields");
  const charge = present & 2 ? (input.byte() << 24) >> 24 : 0;
  const chirality = present & 4 ? input.byte() : 0;
  const hybridisation = present & 8 ? input.byte() : SP3;
  const statedHydrogens = present & 16 ? input.byte() : 0;
  const statedValence = present & 32 ? input.byte() : 0;
  const impliedValence = present & 64 ? input.byte() : 0;
  const impliedHydrogens = flags & 32 ? 0 : impliedValence;
  const radicals = present & 128 ? input.byte() : 0;
  const isotope = present & 256 ? input.int() : 0;
  const query = flags & 16 ? readWholeQuery(input) : undefined;
  if (flags & 8) {
    input.expect(TAG.mapNumber);
    if (input.byte() > 127) input.skip(4);
  }
  if (flags & 4) {
    input.expect(TAG.dummyLabel);
    input.skip(input.int());
  }
  return {
    element,
    aromatic: (flags & 64) !== 0,
    charge,
    chirality: chirality <= 2 ? chirality : 0,
    hybridisation,
    hydrogens: statedHydrogens + impliedHydrogens,
    valence: statedValence + impliedHydrogens,
    radicals,
    isotope,
    query,
  };
}

function readBond(input: Cursor, wide: boolean): PickledBond {
  const from = input.index(wide);
  const to = input.index(wide);
  const flags = input.byte();
  const type = flags & 8 ? input.byte() : 1;
  if (flags & 4) input.skip(1);
  const stereo = flags & 2 ? readStereo(input, wide) : undefined;
  const query = flags & 16 ? readWholeQuery(input) : undefined;
  const variable = (flags & 1) !== 0;
  if (variable) for (let texts = 0; texts < 2; texts++) input.skip(input.int());
  return { from, to, type, stereo: type === 2 ? stereo : undefined, variable, query };
}

function readStereo(input: Cursor, wide: boolean): DoubleBondStereo | undefined {
  const label = input.byte();
  const [from, to] = Array.from({ length: input.byte() }, () => input.index(wide));
  if (label < STEREO.z || label > STEREO.trans || from === undefined || to === undefined) return undefined;
  return { from, to, cis: label === STEREO.z || label === STEREO.cis };
}

function readWholeQuery(input: Cursor): PickledQuery {
  input.expect(TAG.query);
  const query = readQuery(input);
  input.expect(TAG.endQuery);
  return query;
}

function readQuery(input: Cursor): PickledQuery {
  const description = input.text();
  if (input.accept(TAG.label)) input.skip(input.int());
  const negated = input.accept(TAG.negated);
  const query: PickledQuery = { description, negated, operator: "compare", min: 0, max: 0, children: [] };
  const tag = input.byte();
  if (tag === TAG.and) query.operator = "and";
  else if (tag === TAG.or) query.operator = "or";
  else if (tag === TAG.xor) query.operator = "xor";
  else if (tag === TAG.any) query.operator = "any";
  else if (tag === TAG.recursive) {
    query.operator = "recursive";
    input.expect(TAG.value);
    query.recursive = readMolecule(input);
    if (input.accept(TAG.conformers)) input.skip(input.int());
    input.expect(TAG.end);
  } else [query.min, query.max] = readBounds(input, tag);
  input.expect(TAG.children);
  query.children = Array.from({ length: input.byte() }, () => readQuery(input));
  return query;
}

/** RDKit puts the query's value on the left of a comparison: "greater" means that the atom's value is smaller. */
function readBounds(input: Cursor, tag: number): [number, number] {
  input.expect(TAG.value);
  const value = input.int();
  const upper = tag === TAG.range ? input.int() : value;
  input.skip(4);
  switch (tag) {
    case TAG.equals:
      return [value, value];
    case TAG.ringCount:
      return value === -1 ? [1, Infinity] : [value, value];
    case TAG.greater:
      return [-Infinity, value - 1];
    case TAG.greaterOrEqual:
      return [-Infinity, value];
    case TAG.less:
      return [value + 1, Infinity];
    case TAG.lessOrEqual:
      return [value, Infinity];
    case TAG.range: {
      const openEnds = input.byte();
      return [value + (openEnds >> 1), upper - (openEnds & 1)];
    }
    default:
      return unsupported(`a query has the unknown operator ${tag}`);
  }
}
