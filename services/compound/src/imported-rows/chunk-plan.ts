import { isDeepStrictEqual } from "node:util";
import { canReimport } from "@retort/access";
import { type CompoundEvent, type ImportRow, quote, Refusal, requireWithin, type RowFailure } from "@retort/contracts";
import { type Compound, evolve, NO_COMPOUND } from "../compounds/state.js";
import { virtualIdName } from "../compounds/virtual-ids.js";
import { decideRow, type RowRules } from "./decider.js";
import { type Held, type Holding, identityName } from "./holders.js";

/** All that a chunk does to one compound, however many of its rows name it. */
export interface Edit extends Held {
  row: number;
  after: Compound;
  events: CompoundEvent[];
  claims: string[];
  tags: string[];
}

export interface ChunkFacts extends RowRules {
  holdings: ReadonlyMap<string, Holding>;
  /** Why a source is no usable structure. */
  structureFaults: ReadonlyMap<string, string>;
  currentTags: ReadonlyMap<string, readonly string[]>;
  newContentId: () => string;
}

const MAX_CAUSE_LENGTH = 600;

/** Goes through a chunk's rows in order. A row that fails changes nothing, for the rows after it either. */
export function planChunk(rows: readonly ImportRow[], facts: ChunkFacts): { edits: Edit[]; failures: RowFailure[] } {
  const { holdings, importer, limits } = facts;
  const edits = new Map<string, Edit>();
  const idsTakenHere = new Map<string, string>();
  const failures: RowFailure[] = [];

  function begin(identity: string, row: number): Edit {
    const holding = holdings.get(identity) as Holding;
    const held =
      "held" in holding
        ? holding.held
        : { contentId: facts.newContentId(), compound: NO_COMPOUND, version: 0, done: false };
    return {
      ...held,
      row,
      after: held.compound,
      events: [],
      claims: "held" in holding ? [] : [holding.freeClaim],
      tags: [],
    };
  }

  function claimsFor(virtualId: string | null, contentId: string): string[] {
    if (virtualId === null) return [];
    const name = virtualIdName(virtualId);
    const holding = holdings.get(name) as Holding;
    const holder = "held" in holding ? holding.held.contentId : idsTakenHere.get(name);
    if (holder === contentId) return [];
    if (holder !== undefined || "held" in holding) {
      throw new Refusal("ALREADY_EXISTS", `The virtual_id ${quote(virtualId)} belongs to another compound.`);
    }
    idsTakenHere.set(name, contentId);
    return [holding.freeClaim];
  }

  function apply(row: ImportRow, edit: Edit): Edit {
    const events = decideRow(row, edit.after, facts);
    const fault = facts.structureFaults.get(row.source);
    if (fault !== undefined) throw new Refusal("INVALID_STRUCTURE", fault);
    const tags = [...new Set([...edit.tags, ...row.tags])];
    requireWithin(
      limits,
      "tags",
      new Set([...(facts.currentTags.get(edit.contentId) ?? []), ...tags]).size,
      "The number of tags",
    );
    const claims = [...edit.claims, ...claimsFor(row.virtualId, edit.contentId)];
    const after = events.reduce((compound, event) => evolve(compound, event, { actor: importer }), edit.after);
    return { ...edit, after, events: [...edit.events, ...events], claims, tags };
  }

  for (const row of rows) {
    const identity = identityName(row);
    const edit = edits.get(identity) ?? begin(identity, row.row);
    if (edit.done && edit.after.deleted) continue;
    try {
      edits.set(identity, apply(row, edit));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const known = !edit.compound.deleted && canReimport(importer, edit.compound);
      failures.push({
        row: row.row,
        contentId: known ? edit.contentId : null,
        cause: error.message.slice(0, MAX_CAUSE_LENGTH).toWellFormed(),
      });
    }
  }
  // Rows that undo each other, sent again, would otherwise add events every time.
  const settled = (edit: Edit): boolean =>
    edit.done || (edit.version > 0 && isDeepStrictEqual(edit.compound, edit.after));
  return { edits: [...edits.values()].map((edit) => (settled(edit) ? { ...edit, events: [] } : edit)), failures };
}
