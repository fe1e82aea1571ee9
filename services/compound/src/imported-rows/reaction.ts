import { canReimport } from "@retort/access";
import {
  type Actor,
  type CompoundEvent,
  compoundStream,
  fold,
  type ImportEvent,
  newContentId,
} from "@retort/contracts";
import { answerOnce, type Draft, type Reaction, reaction } from "@retort/event-store";
import type { ServiceContext } from "@retort/service";
import { claimOn, virtualIdName } from "../compounds/virtual-ids.js";
import type { Stores } from "../stores.js";
import { naming } from "../structures/structures.js";
import { type Edit, planChunk } from "./chunk-plan.js";
import { TO_BE_DRAWN } from "./decider.js";
import { findHoldings, identityName } from "./holders.js";

type RowRequest = Extract<ImportEvent, { type: "CheckRequested" | "RowsHandedOver" }>;

/** Answers the import service: says which rows would fail, or stores the rows and says which did. */
export function importRows({ log, settings: { limits } }: ServiceContext<"compound">, stores: Stores): Reaction {
  const { views, structures, virtualIds } = stores;

  async function plan({ chunk, importer, rows }: RowRequest): Promise<ReturnType<typeof planChunk>> {
    const identities = rows.map(identityName);
    const ids = rows.flatMap(({ virtualId }) => (virtualId === null ? [] : virtualIdName(virtualId)));
    const [holdings, { catalog }] = await Promise.all([
      findHoldings(log, [...identities, ...ids], chunk),
      stores.names(),
    ]);
    const held = identities
      .map((identity) => holdings.get(identity))
      .map((holding) => (holding && "held" in holding ? holding.held : undefined));

    const sources = rows.flatMap(({ source }, index) => (source === held[index]?.compound.source ? [] : source));
    const tagged = rows.flatMap(({ tags }, index) => (tags.length > 0 ? (held[index]?.contentId ?? []) : []));
    const [outcomes, taggedViews] = await Promise.all([
      structures.analyse(sources),
      tagged.length > 0 ? views.find({ _id: { $in: tagged } }, { projection: { tags: 1 } }).toArray() : [],
    ]);
    const structureFaults = new Map(
      outcomes.flatMap((outcome, index) =>
        outcome.ok ? [] : [[sources[index] ?? "", `${naming("source", sources[index] ?? "")}: ${outcome.error}`]],
      ),
    );
    const currentTags = new Map(taggedViews.map(({ _id, tags }) => [_id, tags]));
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

  return reaction("import", (event, { actor }) => {
    if (event.type !== "CheckRequested" && event.type !== "RowsHandedOver") return undefined;
    const { chunk } = event;
    const checking = event.type === "CheckRequested";
    return answerOnce<CompoundEvent>(
      log,
      { receipt: `${checking ? "checked" : "imported"}-${chunk}`, cause: chunk, actor },
      async () => {
        const { edits, failures } = await plan(event);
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
