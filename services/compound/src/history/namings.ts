import type { Actor, CatalogEvent, GatewayEvent } from "@retort/contracts";
import { catalogKeyOf } from "@retort/copies";
import { foldProjection, openReadModel, type Projection, type Stored } from "@retort/event-store";
import type { Collection, Db } from "mongodb";

export type NamingEvent = CatalogEvent | Extract<GatewayEvent, { username: string }>;

/** One commit that named or renamed something that compounds refer to: a project, a section, a status, a field or a user. */
export interface Naming {
  source: "catalog" | "gateway";
  position: number;
  time: Date;
  actor: Actor | null;
  /** What each event is about. */
  keys: string[];
  events: NamingEvent[];
}

export type Namings = Collection<Stored<Naming>>;

function subjectOf(event: CatalogEvent | GatewayEvent, source: Naming["source"]): string | undefined {
  if (source === "catalog") return catalogKeyOf(event as CatalogEvent);
  return "username" in event ? `user ${event.userId}` : undefined;
}

export async function openNamings(db: Db): Promise<{ collection: Namings; projections: Projection[] }> {
  const collection = await openReadModel<Stored<Naming>>(db, "namings", [
    { key: { source: 1, position: 1 } },
    { key: { time: 1 } },
    { key: { keys: 1 } },
  ]);
  const projections = (["catalog", "gateway"] as const).map((source) =>
    foldProjection<typeof source, Naming>({
      source,
      collection,
      keyOf: (event, { position }) => subjectOf(event, source) && `${source} ${position}`,
      evolve: (before, event, { position, time, actor }) => ({
        ...{ source, position, time, actor },
        keys: [...(before?.keys ?? []), subjectOf(event, source) ?? ""],
        events: [...(before?.events ?? []), event as NamingEvent],
      }),
    }),
  );
  return { collection, projections };
}
