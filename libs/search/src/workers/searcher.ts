import type { MainModule } from "@rdkit/rdkit";
import { QueryError, SearchTimeout } from "../errors.js";
import { analyse } from "../match/analysis.js";
import { TypeTable } from "../match/type-table.js";
import { VarintReader } from "../molecule/varints.js";
import { readPattern } from "../pattern/read.js";
import { screenClauses } from "../screen/clauses.js";
import type { Snapshot } from "../store/layout.js";
import { Bitmaps } from "./bitmaps.js";
import { now, type Reply, type Task, type WorkerSetup } from "./protocol.js";
import { type Found, hitsOf, type Scan } from "./scan.js";
import { similarityScan } from "./similarity-scan.js";
import { substructureScan } from "./substructure-scan.js";

/** How long a search keeps its worker while another waits. */
const TURN_MS = 3;
/** Searches that take turns are not read and planned again each time. */
const OPEN_SCANS = 8;

/** What a worker does with its tasks. */
export function createSearcher(rdkit: MainModule, { memory, scratch, waiting }: WorkerSetup): (task: Task) => Reply {
  const log = rdkit.set_log_capture("rdApp.*") ?? undefined;
  const bitmaps = new Bitmaps(memory, scratch);
  const table = new TypeTable();
  const scans = new Map<number, Scan>();
  let typeBytesRead = 0;

  function learnTypes({ types, typeCount, typeCounts }: Snapshot): void {
    if (typeCount < table.types.length) return;
    const input = new VarintReader(types, typeBytesRead);
    while (table.types.length < typeCount) {
      const length = input.next();
      const type: number[] = [];
      for (const end = input.at + length; input.at < end;) type.push(input.next());
      table.add(type);
    }
    typeBytesRead = input.at;
    table.counts = typeCounts;
  }

  function prepare({ question, snapshot }: Task, checkTime: () => void): Scan {
    if (question.kind === "similar") return similarityScan(bitmaps, question.morgan, question.threshold);
    learnTypes(snapshot);
    const analysis = analyse(readPattern(rdkit, question.query, log), table);
    const clauses = analysis.possible ? screenClauses(analysis, table, snapshot.screenCounts) : [];
    return substructureScan(bitmaps, analysis, clauses, checkTime);
  }

  function takeTurn(task: Task): Found {
    const { search, snapshot, cursor, deadline } = task;
    const checkTime = (): void => {
      if (now() > deadline) throw new SearchTimeout();
    };
    bitmaps.see(snapshot.bytes);
    const scan = scans.get(search) ?? prepare(task, checkTime);
    scans.delete(search);
    scan.begin();
    const found: Found = { slots: [], scores: [] };
    const turnEnd = now() + TURN_MS;
    for (let index; (index = Atomics.add(cursor, 0, 1)) < snapshot.segments.length;) {
      scan.segment(snapshot, index, found);
      if (Atomics.load(waiting, 0) === 0 || now() < turnEnd) continue;
      const [oldest] = scans.keys();
      if (oldest !== undefined && scans.size >= OPEN_SCANS) scans.delete(oldest);
      scans.set(search, scan);
      break;
    }
    return found;
  }

  return (task) => {
    try {
      return { kind: "hits", hits: hitsOf(takeTurn(task)) };
    } catch (error) {
      if (error instanceof QueryError) return { kind: "unreadable", message: error.message };
      if (error instanceof SearchTimeout) return { kind: "late" };
      throw error;
    }
  };
}
