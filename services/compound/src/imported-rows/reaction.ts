import { canReimport } from "@retort/access";
import {
  type Actor,
  type CompoundEvent,
  compoundStream,
  fold,
  type ImportEvent,
  newContentId,
} from "@retort/contracts";
import { answerOnce, type Draft, giveWay, type Reaction, reaction } from "@retort/event-store";
import type { ServiceContext } from "@retort/service";
import { claimOn, virtualIdName } from "../compounds/virtual-ids.js";
import type { Stores } from "../stores.js";
import { naming } from "../structures/structures.js";
import { type Edit, planChunk } from "./chunk-plan.js";
import { TO_BE_DRAWN } from "./decider.js";
import { findByContentId, findHoldings, identityName } from "./holders.js";
import { keepingOwnSources } from "./round-trip.js";

type RowRequest = Extract<ImportEvent, { type: "CheckRequested" | "RowsHandedOver" }>;

function isRowRequest(event: ImportEvent): event is RowRequest {
  return event.type === "CheckRequested" || event.type === "RowsHandedOver";
}

/** Answers the import service: says which rows would fail, or stores the rows and says which did. */
export function importRows({ log, settings: { limits } }: ServiceContext<"compound">, stores: Stores): Reaction {
  const { views, structures, virtualIds } = stores;
  /** The analysis of the next chunk, which the workers do while this one is stored. `structures` keeps its results. */
  let ahead: Promise<unknown> = Promise.resolve();

  async function plan(
    { chunk, importer, rows: given }: RowRequest,
    next?: RowRequest,
  ): Promise<ReturnType<typeof planChunk>> {
    const identities = given.map(identityName);
    const ids = given.flatMap(({ virtualId }) => (virtualId === null ? [] : virtualIdName(virtualId)));
    const [holdings, { catalog }] = await Promise.all([
      findHoldings(log, [...identities, ...ids], chunk),
      stores.names(),
    ]);
    for (const [name, holding] of await findByContentId(log, given, importer, chunk)) holdings.set(name, holding);
    const held = identities
      .map((identity) => holdings.get(identity))
      .map((holding) => (holding && "held" in holding ? holding.held : undefined));

    const rows = await keepingOwnSources(
      given,
      held.map((one) => one?.compound.source),
      structures,
    );
    const sources = rows.flatMap(({ source }, index) => (source === held[index]?.compound.source ? [] : source));
    const tagged = rows.flatMap(({ tags }, index) => (tags.length > 0 ? (held[index]?.contentId ?? []) : []));
    const [outcomes, taggedViews] = await Promise.all([
      ahead.then(() => structures.analyse(sources)),
      tagged.length > 0 ? views.find({ _id: { $in: tagged } }, { projection: { tags: 1 } }).toArray() : [],
    ]);
    // Rows that are sent again unchanged need no analysis, and the next chunk is likely to be like this one.
    if (next && sources.length > rows.length / 2)
      ahead = structures.analyse(next.rows.map(({ source }) => source)).catch(() => undefined);
    const structureFaults = new Map(
      outcomes.flatMap((outcome, index) =>
        outcome.ok ? [] : [[sources[index] ?? "", `${naming("source", sources[index] ?? "")}: ${outcome.error}`]],
      ),
    );
    const currentTags = new Map(taggedViews.map(({ _id, tags }) => [_id, tags]));
    await giveWay(rows.length);
    return planChunk(rows, { importer, catalog, limits, holdings, structureFaults, currentTags, newContentId });
  }

  async function toDrafts(
    edits: Edit[],
    { chunk, rows }: RowRequest,
    actor: Actor | null,
  ): Promise<Draft<CompoundEvent>[]> {
    const lacksId = ([first]: CompoundEvent[]): boolean =>
      first?.type === "CompoundCreated" && first.virtualId === TO_BE_DRAWN;
    const given = new Set(rows.flatMap(({ virtualId }) => (virtualId === null ? [] : fold(virtualId))));
    const drawn = await virtualIds(edits.filter(({ events }) => lacksId(events)).length, given);
    return edits.map(({ contentId, version, events, claims }) => {
      const draft = { stream: compoundStream(contentId), version: version + 1, actor, cause: chunk, events, claims };
      if (!lacksId(events)) return draft;
      const virtualId = drawn.shift() ?? "";
      const named = events.map((event) => (event.type === "CompoundCreated" ? { ...event, virtualId } : event));
      return { ...draft, events: named, claims: [...claims, claimOn(virtualIdName(virtualId))] };
    });
  }

  async function compoundsOf({
    refused,
    chunk,
    importer,
  }: Extract<RowRequest, { type: "RowsHandedOver" }>): Promise<{ row: number; contentId: string }[]> {
    const holdings = await findHoldings(log, refused.map(identityName), chunk);
    return refused.flatMap((identity) => {
      const holding = holdings.get(identityName(identity));
      return holding && "held" in holding && canReimport(importer, holding.held.compound)
        ? { row: identity.row, contentId: holding.held.contentId }
        : [];
    });
  }

  return reaction("import", (event, { actor }, waiting) => {
    if (!isRowRequest(event)) return undefined;
    const next = waiting.flatMap(({ events }) => events).find(isRowRequest);
    const { chunk } = event;
    const checking = event.type === "CheckRequested";
    return answerOnce<CompoundEvent>(
      log,
      { receipt: `${checking ? "checked" : "imported"}-${chunk}`, cause: chunk, actor },
      async () => {
        const { edits, failures } = await plan(event, next);
        if (checking) return { drafts: [], answer: { type: "RowsChecked", chunk, failures } };
        const tags = edits.flatMap(({ row, contentId, after, tags: added }) =>
          added.length > 0 ? { row, contentId, projectId: after.projectId, tags: added } : [],
        );
        const drafts = await toDrafts(
          edits.filter(({ events }) => events.length > 0),
          event,
          actor,
        );
        return { drafts, answer: { type: "RowsImported", chunk, failures, tags, refused: await compoundsOf(event) } };
      },
    );
  });
}
