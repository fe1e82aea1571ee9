import { arrangeCatalog, arrangeUsers, type CatalogEntry, evolveCatalog } from "@retort/copies";
import type { Names } from "../compounds/names.js";
import type { Namings } from "../history/namings.js";

/** What things were called at a moment. Only those that were named since are worked out again. */
export async function namesAt(namings: Namings, names: Names, moment: Date): Promise<Names> {
  const since = new Set(await namings.distinct("keys", { time: { $gt: moment } }));
  if (since.size === 0) return names;
  const { projects, sections, statuses, fields } = names.catalog;
  const entries = new Map<string, CatalogEntry | undefined>([
    ...[...projects].map(([id, project]) => [`project ${id}`, { project }] as const),
    ...[...sections].map(([id, section]) => [id, { section }] as const),
    ...[...statuses].map(([id, status]) => [`status ${id}`, { status }] as const),
    ...[...fields.values()].map(
      (field, position) => [`field ${field.name}`, { field: { ...field, position } }] as const,
    ),
  ]);
  const users = new Map(names.users.all.map((user) => [`user ${user.userId}`, user]));
  for (const key of since) for (const current of [entries, users]) current.delete(key);

  const earlier = namings.find({ keys: { $in: [...since] }, time: { $lte: moment } }, { sort: "position" });
  for await (const naming of earlier) {
    for (const [index, event] of naming.events.entries()) {
      const key = naming.keys[index] ?? "";
      if (!since.has(key)) continue;
      if ("username" in event) users.set(key, event);
      else entries.set(key, evolveCatalog(entries.get(key), event, naming));
    }
  }
  const catalog = arrangeCatalog([...entries.values()].filter((entry) => entry !== undefined));
  return { checkpoints: names.checkpoints, catalog, users: arrangeUsers([...users.values()]) };
}
