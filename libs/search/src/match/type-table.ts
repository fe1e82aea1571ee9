import { type AtomType, PROPERTY, type Property, readerOf, ringSizes } from "../molecule/atom-types.js";
import { atomFeatures, UNKNOWN } from "../screen/features.js";

/** A set of atom types, one bit for each. */
export type TypeSet = Int32Array;

/** What the types in a set have in common. */
export interface Summary {
  size: number;
  /** Roughly how many atoms in the index are of such a type. */
  frequency: number;
  /** The value that they all have, or `UNKNOWN`. */
  element: number;
  aromatic: number;
  /** Whether they all have a hydrogen. */
  hydrogenated: boolean;
  /** The kinds of bond that any of them has. */
  bondKinds: number;
}

const REMEMBERED_SETS = 512;

const { clz32 } = Math;

/** The atom types that occur in the index. A query atom is worked out once for each type, not for each atom. */
export class TypeTable {
  readonly types: AtomType[] = [];
  /** Each type's screen bits. */
  readonly features: number[][] = [];
  /** How many atoms of each type the index has been given. Only the order of work depends on it. */
  counts: Int32Array = new Int32Array(0);
  private readonly bondKinds: number[] = [];
  private readonly sets = new Map<string, TypeSet>();

  private block = new Int32Array(0);
  private carved = 0;

  add(type: AtomType): void {
    this.types.push(type);
    this.features.push(atomFeatures(type));
    this.bondKinds.push(type[PROPERTY.bondKinds] ?? 0);
    this.sets.clear();
  }

  none(): TypeSet {
    // Carved from a larger block, because a typed array with a buffer of its own is slow to make.
    const words = (this.types.length + 31) >> 5;
    if (this.carved + words > this.block.length) [this.block, this.carved] = [new Int32Array(words * 256), 0];
    return this.block.subarray(this.carved, (this.carved += words));
  }

  every(): TypeSet {
    return this.copy(this.remembered("every", () => () => true));
  }

  copy(set: TypeSet): TypeSet {
    const copy = this.none();
    copy.set(set);
    return copy;
  }

  complement(set: TypeSet): TypeSet {
    const rest = this.every();
    for (let i = 0; i < rest.length; i++) rest[i] = (rest[i] ?? 0) & ~(set[i] ?? 0);
    return rest;
  }

  /** The value that every type in the set has, or `UNKNOWN`. */
  shared(set: TypeSet, property: "element" | "aromatic"): number {
    let word = 0;
    while (set[word] === 0) word++;
    const value = this.types[word * 32 + 31 - clz32(set[word] ?? 1)]?.[PROPERTY[property]] ?? UNKNOWN;
    return within(set, this.between(property, value, value)) ? value : UNKNOWN;
  }

  summarise(set: TypeSet): Summary {
    const { counts, bondKinds: kindsByType } = this;
    let [size, frequency, bondKinds] = [0, 0, 0];
    for (let word = 0; word < set.length; word++) {
      for (let bits = set[word] ?? 0; bits !== 0; bits &= bits - 1) {
        const type = word * 32 + 31 - clz32(bits & -bits);
        size++;
        frequency += counts[type] ?? 1;
        bondKinds |= kindsByType[type] ?? 0;
      }
    }
    const [element, aromatic] = [this.shared(set, "element"), this.shared(set, "aromatic")];
    const hydrogenated = within(set, this.between("hydrogens", 1, Infinity));
    return { size, frequency, element, aromatic, hydrogenated, bondKinds };
  }

  /** The set is shared: do not change it. */
  between(property: Property | "ringSize", min: number, max: number): TypeSet {
    return this.remembered(`${property} ${min} ${max}`, () => {
      const inRange = (value: number): boolean => value >= min && value <= max;
      if (property === "ringSize") return (type) => ringSizes(type).some(inRange);
      const read = readerOf(property);
      return (type) => inRange(read(type));
    });
  }

  /** The types whose `property` has any of these bits. The set is shared: do not change it. */
  having(property: "bondKinds" | "neighbours" | "cycleSizes", bits: number): TypeSet {
    const read = readerOf(property);
    return this.remembered(`${property} & ${bits}`, () => (type) => (read(type) & bits) !== 0);
  }

  members(set: TypeSet): number[] {
    const members: number[] = [];
    for (let word = 0; word < set.length; word++) {
      for (let bits = set[word] ?? 0; bits !== 0; bits &= bits - 1) {
        members.push(word * 32 + 31 - clz32(bits & -bits));
      }
    }
    return members;
  }

  private remembered(key: string, makeTest: () => (type: AtomType) => boolean): TypeSet {
    const known = this.sets.get(key);
    if (known) return known;
    const set = new Int32Array((this.types.length + 31) >> 5);
    const test = makeTest();
    this.types.forEach((type, id) => {
      if (test(type)) set[id >> 5] = (set[id >> 5] ?? 0) | (1 << id);
    });
    if (this.sets.size >= REMEMBERED_SETS) this.sets.clear();
    this.sets.set(key, set);
    return set;
  }
}

export function has(set: TypeSet, type: number): boolean {
  return (((set[type >> 5] ?? 0) >>> type) & 1) === 1;
}

export function intersect(set: TypeSet, other: TypeSet): void {
  for (let i = 0; i < set.length; i++) set[i] = (set[i] ?? 0) & (other[i] ?? 0);
}

export function unite(set: TypeSet, other: TypeSet): void {
  for (let i = 0; i < set.length; i++) set[i] = (set[i] ?? 0) | (other[i] ?? 0);
}

export function overlap(set: TypeSet, other: TypeSet): boolean {
  for (let i = 0; i < set.length; i++) if ((set[i] ?? 0) & (other[i] ?? 0)) return true;
  return false;
}

function within(set: TypeSet, other: TypeSet): boolean {
  for (let i = 0; i < set.length; i++) if ((set[i] ?? 0) & ~(other[i] ?? 0)) return false;
  return true;
}
