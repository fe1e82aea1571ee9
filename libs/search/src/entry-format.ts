import { DEGREE_MASK, type Graph, OFFSET_SHIFT, TYPE_SHIFT } from "./molecule/graph.js";
import { item } from "./molecule/topology.js";
import { VarintReader, writeVarint } from "./molecule/varints.js";
import { bitsOf, SCREEN_BITS } from "./screen/features.js";

/** Raise this with any change to an entry's bytes or their meaning, the screen's features included. */
export const ENTRY_VERSION = 1;

export const MORGAN_BITS = 2048;
const SCREEN_BYTES = SCREEN_BITS / 8;

/**
 * An entry is one byte of version, the screen as a bitmap, and then varints:
 *
 *     the number of Morgan bits, and the gap before each
 *     the number of atom types, and for each its length in bytes and its values
 *     the number of words in the graph, and for each atom its type, its degree, and each edge's offset and low byte
 */
export function encodeEntry(graph: Graph, screen: Uint8Array, morgan: readonly number[]): Uint8Array {
  const body: number[] = [];
  writeVarint(body, morgan.length);
  morgan.forEach((bit, i) => writeVarint(body, bit - (morgan[i - 1] ?? 0)));
  writeVarint(body, graph.types.length);
  for (const type of graph.types) {
    const values: number[] = [];
    for (const value of type) writeVarint(values, value);
    writeVarint(body, values.length);
    for (const byte of values) body.push(byte);
  }
  writeVarint(body, graph.words.length);
  for (const offset of graph.offsets) {
    const header = item(graph.words, offset);
    writeVarint(body, header >>> TYPE_SHIFT);
    writeVarint(body, header & DEGREE_MASK);
    for (let i = 1; i <= (header & DEGREE_MASK); i++) {
      const edge = item(graph.words, offset + i);
      writeVarint(body, edge >>> OFFSET_SHIFT);
      writeVarint(body, edge & 127);
    }
  }
  const entry = new Uint8Array(1 + SCREEN_BYTES + body.length);
  entry[0] = ENTRY_VERSION;
  entry.set(screen, 1);
  entry.set(body, 1 + SCREEN_BYTES);
  return entry;
}

/** A probe is an entry cut down to what a similarity query needs: a byte of 0, and the Morgan bits as a bitmap. */
export function encodeProbe(morgan: Uint8Array): Uint8Array {
  const probe = new Uint8Array(1 + morgan.length);
  probe.set(morgan, 1);
  return probe;
}

export function morganBitsOf(entryOrProbe: Uint8Array): number[] {
  const isProbe = entryOrProbe[0] === 0 && entryOrProbe.length === 1 + MORGAN_BITS / 8;
  return isProbe ? bitsOf(entryOrProbe.subarray(1)) : decodeEntry(entryOrProbe, () => 0).morgan;
}

export interface DecodedEntry {
  screen: Uint8Array;
  morgan: number[];
  words: number[];
}

/** `numberType` is given the bytes of each atom type, and answers with the number that the graph's words will use. */
export function decodeEntry(
  entry: Uint8Array,
  numberType: (bytes: Uint8Array, start: number, end: number) => number,
): DecodedEntry {
  if (entry[0] !== ENTRY_VERSION) {
    throw new RangeError(`The index entry has version ${entry[0] ?? "none"}, not ${ENTRY_VERSION}: make it again.`);
  }
  const input = new VarintReader(entry, 1 + SCREEN_BYTES);
  const morgan: number[] = [];
  for (let count = input.next(), bit = 0; count > 0; count--) {
    bit += input.next();
    if (bit < 0 || bit >= MORGAN_BITS) damaged();
    morgan.push(bit);
  }
  const types: number[] = [];
  for (let count = input.next(); count > 0; count--) {
    const length = input.next();
    const start = input.at;
    input.at += length;
    if (length <= 0 || input.at > entry.length || (entry[input.at - 1] ?? 0) > 127) damaged();
    types.push(numberType(entry, start, input.at));
  }
  const words: number[] = [];
  const length = input.next();
  while (words.length < length) {
    const type = types[input.next()] ?? damaged();
    const degree = input.next() & DEGREE_MASK;
    words.push((type << TYPE_SHIFT) | degree);
    for (let i = 0; i < degree; i++) {
      const offset = input.next();
      if (offset < 0 || offset >= length) damaged();
      words.push((offset << OFFSET_SHIFT) | input.next());
    }
  }
  if (words.length !== length || input.at !== entry.length) damaged();
  return { screen: entry.subarray(1, 1 + SCREEN_BYTES), morgan, words };
}

function damaged(): never {
  throw new RangeError("The index entry is damaged.");
}
