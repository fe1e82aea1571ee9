import { readFileSync } from "node:fs";
import type { Clause } from "../screen/clauses.js";
import { COLUMN_WORDS, STRIDE } from "../store/layout.js";

interface Kernels {
  screen(segment: number, list: number, listEnd: number, output: number): void;
  count(segment: number, list: number, listEnd: number, output: number, goal: number): void;
}

const OUTPUT_COLUMNS = 13;

/** Runs the SIMD loops of `bitmaps.wat`. Their arguments and results pass through the worker's page of scratch space. */
export class Bitmaps {
  words: Int32Array;
  private readonly kernels: Kernels;
  private readonly list: number;
  private listEnd: number;

  constructor(
    private readonly memory: WebAssembly.Memory,
    /** Where results appear. */
    readonly output: number,
  ) {
    const module = new WebAssembly.Module(readFileSync(new URL("../../dist/workers/bitmaps.wasm", import.meta.url)));
    this.kernels = new WebAssembly.Instance(module, { index: { memory } }).exports as Kernels;
    this.words = new Int32Array(memory.buffer);
    this.list = this.listEnd = output + OUTPUT_COLUMNS * COLUMN_WORDS;
  }

  /** Makes `words` reach `bytes`. Another thread's growth shows here only late, unless this one asks too. */
  see(bytes: number): void {
    if (this.words.byteLength >= bytes) return;
    this.memory.grow(0);
    this.words = new Int32Array(this.memory.buffer);
  }

  useClauses(clauses: readonly Clause[]): void {
    this.use(clauses.flatMap((clause) => clause.map((bit, i) => bit * STRIDE * 4 + Number(i === clause.length - 1))));
  }

  useColumns(columns: readonly number[]): void {
    this.use(columns.map((column) => column * STRIDE * 4));
  }

  /** Narrows the column at `output` to the segment's rows that pass the clauses. */
  screen(segment: number): void {
    this.kernels.screen(segment * 4, this.list * 4, this.listEnd * 4, this.output * 4);
  }

  /**
   * Counts how many of the columns each row is in. At `output` it leaves a column of the rows that reach `goal`, and then
   * one for each bit of the counts.
   */
  count(segment: number, goal: number): void {
    this.kernels.count(segment * 4, this.list * 4, this.listEnd * 4, this.output * 4, goal);
  }

  private use(entries: readonly number[]): void {
    this.words.set(entries, this.list);
    this.listEnd = this.list + entries.length;
  }
}
