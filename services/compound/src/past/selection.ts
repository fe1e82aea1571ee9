import { readScope } from "@retort/access";
import { type Caller, type ExportSelection, parseIsoDate } from "@retort/contracts";
import { createStructureIndex, type StructureIndex } from "@retort/search";
import { LRUCache } from "lru-cache";
import { BSON, type Document } from "mongodb";
import type { Names } from "../compounds/names.js";
import type { CompoundDocument } from "../compounds/view.js";
import { criteriaOf } from "../export/criteria.js";
import { scopeOf } from "../export/filters.js";
import { type Group, inOrder, listGroups } from "../export/listing.js";
import { readBatches } from "../export/paging.js";
import { type Scope, scopeFilter, scopeTest, scopeWithDeleted } from "../export/scope.js";
import type { Select, Selection, Sources } from "../export/selection.js";
import { sortOrdinals } from "../export/sorting.js";
import type { StructureMatch } from "../export/structure-search.js";
import type { Past } from "./states.js";

const STAGE_BYTES = 4 * 1024 * 1024;

/** Pipeline stages that put these documents in the place of the stored ones, so that the same filters apply to them. */
function* standingIn(states: CompoundDocument[]): Generator<Document[]> {
  for (let from = 0, to = 0; from < states.length; from = to) {
    for (let bytes = 0; to < states.length && bytes < STAGE_BYTES; to++)
      bytes += BSON.calculateObjectSize(states[to] ?? {});
    const state = { $literal: states.slice(from, to) };
    const anyOne = [{ $sort: { _id: 1 } }, { $limit: 1 }];
    yield [...anyOne, { $project: { state } }, { $unwind: "$state" }, { $replaceWith: "$state" }];
  }
}

function without(unwanted: ReadonlySet<number>, { ordinals, values }: Group): Group {
  const kept = (_item: unknown, index: number): boolean => !unwanted.has(ordinals[index] ?? 0);
  return { ordinals: ordinals.filter(kept), values: values?.filter(kept) };
}

function scoresOf(match: StructureMatch, ordinalAt: (slot: number) => number): [number, number | undefined][] {
  return "slots" in match ? Array.from(match.slots, (slot, index) => [ordinalAt(slot), match.scores?.[index]]) : [];
}

/** Selects for `as_of`: the present answer, in which the compounds that have changed since are replaced by what they were. */
export function createPastSelector({ views, roster, names: currentNames, search }: Sources, past: Past): Select {
  // Kept for paging. The checkpoints are part of the key, so a selection is never used after a visible write.
  const selections = new LRUCache<string, Selection>({
    maxSize: 32 * 1024 * 1024,
    sizeCalculation: ({ ordinals, similarityOf }, key) =>
      ordinals.length * (similarityOf ? 64 : 8) + key.length + 65_536,
  });

  async function select(caller: Caller, request: ExportSelection, today: Names, moment: Date): Promise<Selection> {
    const names = await past.namesAt(today, moment);
    const narrowed = scopeOf(caller, request, names);
    const rewind: Selection["rewind"] = (found) => past.statesAt(found, moment);
    const changedSince = async (): Promise<Float64Array> =>
      inOrder(await listGroups(views, [{ modifiedAt: { $gt: moment } }]), names);

    /** A compound must pass the access rules both as it is and as it was. */
    async function* formerStates(ordinals: Float64Array, within: Scope): AsyncGenerator<CompoundDocument[]> {
      const scope = { ...scopeWithDeleted(within), createdAt: { $lte: moment } };
      const inScope = scopeTest(within);
      for await (const batch of readBatches(views, { ordinals, scope, rewind }))
        yield batch.filter(({ projectId, audience }) => inScope(projectId, audience));
    }

    let columns: Promise<Set<string>> | undefined;
    async function readColumns(): Promise<Set<string>> {
      const found = new Set<string>();
      for await (const batch of formerStates(await changedSince(), readScope(caller)))
        for (const { name } of batch.flatMap(({ data }) => data)) found.add(name);
      return found;
    }

    const visible = scopeFilter(readScope(caller));
    const lookup = { views, names, visible, formerColumns: () => (columns ??= readColumns()) };
    const { conditions, order, bySimilarity } = await criteriaOf(request, lookup, moment);
    await roster.catchUp(names.checkpoints.compound);
    const match = request.structure ? await search(request.structure, request) : undefined;
    if (match && "condition" in match) conditions.push(match.condition);
    const hits = match && "slots" in match ? new Map(scoresOf(match, roster.ordinalAt)) : undefined;
    const needsMongo = conditions.length > 0 || order !== undefined;
    const present = needsMongo
      ? await listGroups(views, [scopeFilter(narrowed), ...conditions], order)
      : [{ ordinals: [...roster.select(narrowed)] }];

    // Only now, so that a compound that changed while the present was read is among them.
    const changed = await changedSince();
    const replaced = new Set(changed);
    const groups = present.map((group) => without(replaced, group));
    let formerStructures: StructureIndex | undefined;
    const restructured: number[] = [];
    try {
      for await (const states of formerStates(changed, narrowed)) {
        // Entries are not read with the documents, so a state has one only if its structure had to be worked out again.
        for (const { ordinal, derived } of hits ? states : []) {
          if (!derived || !Object.hasOwn(derived, "entry")) continue;
          hits?.delete(ordinal);
          formerStructures ??= createStructureIndex({ threads: 1 });
          if (derived.entry) formerStructures.put(restructured.push(ordinal) - 1, derived.entry.value());
        }
        if (!needsMongo) groups.push({ ordinals: states.map(({ ordinal }) => ordinal) });
        for (const stages of needsMongo ? standingIn(states) : [])
          groups.push(...(await listGroups(views, [{}, ...conditions], order, stages)));
      }
      const more = formerStructures && (await search(request.structure ?? "", request, formerStructures));
      for (const [ordinal, score] of more ? scoresOf(more, (slot) => restructured[slot] ?? 0) : [])
        hits?.set(ordinal, score);
    } finally {
      await formerStructures?.close();
    }

    let ordinals: Float64Array = inOrder(groups, names, order).filter((ordinal) => hits?.has(ordinal) ?? true);
    const similarityOf = hits && request.searchType === "sim" ? (ordinal: number) => hits.get(ordinal) ?? 0 : undefined;
    if (similarityOf && bySimilarity) ordinals = sortOrdinals(ordinals, ordinals.map(similarityOf), bySimilarity < 0);
    const sorted = request.sort !== undefined;
    return { ordinals, sorted, scope: scopeWithDeleted(narrowed), names, rewind, similarityOf };
  }

  return async (caller, request) => {
    const today = await currentNames();
    const asked = { ...request, offset: undefined, cursor: undefined };
    const key = JSON.stringify([asked, readScope(caller), today.checkpoints]);
    const selection = selections.get(key) ?? (await select(caller, request, today, momentOf(request.as_of)));
    selections.set(key, selection);
    return selection;
  };
}

/** The route table has checked the text. */
export function momentOf(text = ""): Date {
  return parseIsoDate(text) as Date;
}
