import { decodeEntry } from "../entry-format.js";
import { bitsOf, SCREEN_BITS } from "../screen/features.js";
import { Arena } from "./arena.js";
import {
  COLUMN_WORDS,
  FIRST_MORGAN_COLUMN,
  FIRST_SIZE_COLUMN,
  RECORD,
  recordAt,
  SEGMENT_ROWS,
  SIZE_LEVELS,
  type Snapshot,
} from "./layout.js";
import {
  appendRow,
  columnsByRow,
  createSegment,
  dropRow,
  freeSegment,
  isLive,
  type Segment,
  setColumns,
} from "./segment.js";
import { TypeRegistry } from "./type-registry.js";

const MOST_SLOTS = 2 ** 25;
/** A full segment with no more live rows than this has them moved, and its space reused. */
const SPARSE_ROWS = SEGMENT_ROWS * 0.75;

/**
 * The writing side of the index. A put appends a row and a removal only clears a bit here, so searches read the shared
 * memory without a lock.
 */
export class Store {
  readonly arena = new Arena();
  size = 0;
  private readonly types = new TypeRegistry();
  private readonly screenCounts = new Int32Array(new SharedArrayBuffer(SCREEN_BITS * 4));
  private readonly segments = new Set<Segment>();
  private open: Segment | undefined;
  private readonly segmentOfSlot: (Segment | undefined)[] = [];
  private readonly rowOfSlot: number[] = [];
  /** Counts the segments ever retired. A snapshot can hold only those retired after it was taken. */
  private generation = 0;
  private readonly retired: { segment: Segment; generation: number }[] = [];
  private readonly readers = new Set<{ generation: number }>();
  private current: Snapshot | undefined;

  get bytes(): number {
    const slotTables = this.rowOfSlot.length * 16;
    return this.arena.bytes + this.types.bytes.length + this.types.counts.byteLength + slotTables;
  }

  put(slot: number, entry: Uint8Array): void {
    if (!Number.isInteger(slot) || slot < 0 || slot >= MOST_SLOTS) {
      throw new RangeError(`A slot must be an integer from 0 to ${MOST_SLOTS - 1}, not ${slot}.`);
    }
    const { screen, morgan, words } = decodeEntry(entry, this.types.numberType);
    const [replaced, replacedRow] = [this.segmentOfSlot[slot], this.rowOfSlot[slot] ?? 0];
    const { segment, row } = this.append(slot, words, morgan.length);
    const screenBits = bitsOf(screen);
    setColumns(this.arena.words, segment, row, 0, screenBits);
    setColumns(this.arena.words, segment, row, FIRST_MORGAN_COLUMN, morgan);
    setColumns(this.arena.words, segment, row, FIRST_SIZE_COLUMN, levelsAbove(morgan.length));
    this.types.countAtoms(words);
    const counts = this.screenCounts;
    for (const bit of screenBits) counts[bit] = ((counts[bit] ?? 0) + 1) & 0x7fffffff;
    if (replaced) {
      dropRow(replaced, replacedRow);
      this.compact(replaced);
    } else this.size++;
    this.compact(segment);
  }

  remove(slot: number): void {
    const segment = this.segmentOfSlot[slot];
    if (!segment) return;
    this.current = undefined;
    this.segmentOfSlot[slot] = undefined;
    this.size--;
    dropRow(segment, this.rowOfSlot[slot] ?? 0);
    this.compact(segment);
  }

  /** None of the memory that the snapshot refers to is reused until `release` is called. */
  read(): { snapshot: Snapshot; release: () => void } {
    const reader = { generation: this.generation };
    this.readers.add(reader);
    const release = (): void => {
      this.readers.delete(reader);
      this.reclaim();
    };
    return { snapshot: (this.current ??= this.snapshot()), release };
  }

  private snapshot(): Snapshot {
    const segments = [...this.segments];
    const live = new Int32Array(segments.length * COLUMN_WORDS);
    segments.forEach((segment, index) => live.set(segment.live, index * COLUMN_WORDS));
    return {
      segments: Int32Array.from(segments, (segment) => segment.address),
      live,
      bytes: this.arena.bytes,
      types: this.types.bytes,
      typeCount: this.types.size,
      typeCounts: this.types.counts,
      screenCounts: this.screenCounts,
    };
  }

  private append(slot: number, graph: ArrayLike<number>, morganCount: number): { segment: Segment; row: number } {
    this.current = undefined;
    if (!this.open || this.open.rows === SEGMENT_ROWS) this.segments.add((this.open = createSegment(this.arena)));
    const row = appendRow(this.arena, this.open, slot, graph, morganCount);
    // Filling the gap keeps these arrays dense, whatever the order of slots.
    while (this.rowOfSlot.length <= slot) {
      this.rowOfSlot.push(0);
      this.segmentOfSlot.push(undefined);
    }
    this.segmentOfSlot[slot] = this.open;
    this.rowOfSlot[slot] = row;
    return { segment: this.open, row };
  }

  private compact(segment: Segment): void {
    if (segment.rows < SEGMENT_ROWS || segment.liveRows > SPARSE_ROWS || !this.segments.has(segment)) return;
    const filling = this.open;
    columnsByRow(this.arena.words, segment).forEach((columns, row) => {
      if (!isLive(segment, row)) return;
      const { words } = this.arena;
      const field = (offset: number): number => words[recordAt(segment.address, row) + offset] ?? 0;
      const graph = words.subarray(field(RECORD.graphStart), field(RECORD.graphEnd));
      const moved = this.append(field(RECORD.slot), graph, field(RECORD.morganCount));
      setColumns(this.arena.words, moved.segment, moved.row, 0, columns);
      dropRow(segment, row);
    });
    this.segments.delete(segment);
    this.retired.push({ segment, generation: ++this.generation });
    this.reclaim();
    if (filling) this.compact(filling);
  }

  private reclaim(): void {
    const [oldest] = this.readers;
    while (this.retired[0] && this.retired[0].generation <= (oldest?.generation ?? Infinity)) {
      freeSegment(this.arena, this.retired[0].segment);
      this.retired.shift();
    }
  }
}

function levelsAbove(size: number): number[] {
  const levels: number[] = [];
  for (let level = SIZE_LEVELS.length - 1; level >= 0 && size < (SIZE_LEVELS[level] ?? 0); level--) levels.push(level);
  return levels;
}
