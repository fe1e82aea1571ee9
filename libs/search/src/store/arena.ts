import { COLUMN_WORDS, SHELF_SEGMENTS, SHELF_WORDS, STRIDE } from "./layout.js";

const WASM_PAGE_WORDS = 16_384;
const MOST_PAGES = 65_536;
/** Growing interrupts every thread that shares the memory. Pages that are never touched cost nothing. */
const GROWTH_PAGES = 256;

/** Hands out zeroed blocks of one shared memory. Blocks come in few sizes, so a freed one waits for the next of its size. */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: 0, maximum: MOST_PAGES, shared: true });
  words = new Int32Array(this.memory.buffer);
  private top = 0;
  private readonly freed = new Map<number, number[]>();
  private readonly freeSegments: number[] = [];

  /** The most that has been in use at once. WebAssembly memory never shrinks. */
  get bytes(): number {
    return this.top * 4;
  }

  allocate(size: number): number {
    const reused = this.freed.get(size)?.pop();
    if (reused !== undefined) {
      this.words.fill(0, reused, reused + size);
      return reused;
    }
    const address = this.top;
    const missing = Math.ceil((address + size - this.words.length) / WASM_PAGE_WORDS);
    if (missing > 0) {
      const left = MOST_PAGES - this.words.length / WASM_PAGE_WORDS;
      if (missing > left) throw new RangeError("The structure index is full: it holds 4 GiB.");
      this.memory.grow(Math.min(Math.max(missing, GROWTH_PAGES), left));
      this.words = new Int32Array(this.memory.buffer);
    }
    this.top += size;
    return address;
  }

  /** The address of a zeroed place on a shelf. */
  allocateSegment(): number {
    const free = this.freeSegments.pop();
    if (free !== undefined) return free;
    const shelf = this.allocate(SHELF_WORDS);
    for (let place = SHELF_SEGMENTS - 1; place > 0; place--) this.freeSegments.push(shelf + place * COLUMN_WORDS);
    return shelf;
  }

  freeSegment(address: number): void {
    for (let at = address; at < address + SHELF_WORDS; at += STRIDE) this.words.fill(0, at, at + COLUMN_WORDS);
    this.freeSegments.push(address);
  }

  free(address: number, size: number): void {
    const list = this.freed.get(size);
    if (list) list.push(address);
    else this.freed.set(size, [address]);
  }
}
