import { DEGREE_MASK, MAX_TYPES, TYPE_SHIFT } from "../molecule/graph.js";
import { writeVarint } from "../molecule/varints.js";

const { imul, min } = Math;

/** Numbers the distinct atom types, and keeps their bytes where workers can read them. */
export class TypeRegistry {
  bytes = new Uint8Array(new SharedArrayBuffer(4096));
  counts = new Int32Array(new SharedArrayBuffer(512));
  private used = 0;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly byHash = new Map<number, number>();

  get size(): number {
    return this.starts.length;
  }

  readonly numberType = (source: Uint8Array, start: number, end: number): number => {
    let hash = 0;
    for (let at = start; at < end; at++) hash = imul(hash ^ (source[at] ?? 0), 0x01000193) + 1;
    // Thirty bits keep the key a small integer. Types with the same hash take the following keys.
    for (let key = hash >>> 2; ; key++) {
      const id = this.byHash.get(key) ?? this.add(key, source.subarray(start, end));
      if (this.holds(id, source, start, end)) return id;
    }
  };

  countAtoms(graph: readonly number[]): void {
    const { counts } = this;
    for (let at = 0; at < graph.length; at += 1 + ((graph[at] ?? 0) & DEGREE_MASK)) {
      const type = (graph[at] ?? 0) >>> TYPE_SHIFT;
      counts[type] = min((counts[type] ?? 0) + 1, 0x3fffffff);
    }
  }

  private holds(id: number, source: Uint8Array, start: number, end: number): boolean {
    const { bytes } = this;
    let own = this.starts[id] ?? 0;
    if ((this.ends[id] ?? 0) - own !== end - start) return false;
    for (let at = start; at < end; at++) if (source[at] !== bytes[own++]) return false;
    return true;
  }

  private add(key: number, type: Uint8Array): number {
    const id = this.size;
    if (id === MAX_TYPES) throw new RangeError(`The structure index is full: it holds ${MAX_TYPES} atom types.`);
    const length: number[] = [];
    writeVarint(length, type.length);
    const start = this.used + length.length;
    const end = start + type.length;
    if (end > this.bytes.length) {
      const bytes = new Uint8Array(new SharedArrayBuffer(end * 2));
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    if (id === this.counts.length) {
      const counts = new Int32Array(new SharedArrayBuffer(this.counts.byteLength * 2));
      counts.set(this.counts);
      this.counts = counts;
    }
    this.bytes.set(length, this.used);
    this.bytes.set(type, start);
    this.used = end;
    this.starts.push(start);
    this.ends.push(end);
    this.byHash.set(key, id);
    return id;
  }
}
