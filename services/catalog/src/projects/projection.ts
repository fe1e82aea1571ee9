import { type Commit, compoundOfStream, type EventOf, type ServiceName } from "@retort/contracts";
import type { KnownProject, LocatorCopy } from "@retort/copies";
import { openReadModel, type Projection } from "@retort/event-store";
import type { Db } from "mongodb";

export interface ProjectActivity {
  projections: Projection[];
  lastUsed: () => Promise<Map<KnownProject["projectId"], Date>>;
}

/** When each project last changed. A latest time is the same in any order and however often it is applied. */
export async function openProjectActivity(db: Db, locators: LocatorCopy): Promise<ProjectActivity> {
  const collection = await openReadModel<{ _id: number; lastUsed: Date }>(db, "activity");

  async function touch(touches: [projectId: number | undefined, time: Date][]): Promise<boolean> {
    const latest = new Map<number, Date>();
    for (const [projectId, time] of touches)
      if (projectId && time >= (latest.get(projectId) ?? time)) latest.set(projectId, time);
    const updates = [...latest].map(([_id, lastUsed]) => ({
      filter: { _id },
      update: { $max: { lastUsed } },
      upsert: true,
    }));
    if (updates.length > 0) await collection.bulkWrite(updates.map((updateOne) => ({ updateOne })));
    // Readers ask the collection itself, so no answer need wait for a checkpoint too.
    return false;
  }

  const named = ({ events }: Commit): number | undefined =>
    (events as EventOf[ServiceName][]).find((event) => "projectId" in event)?.projectId;

  const byEvent = (source: ServiceName): Projection => ({
    source,
    apply: (commits) => touch(commits.map((commit) => [named(commit), commit.time])),
  });

  /** Only a compound's first event names its project. A later one finds it in this batch, or in the copy of earlier ones. */
  async function byCompound(all: Commit[]): Promise<boolean> {
    const commits = all.flatMap((commit) => (compoundOfStream(commit.stream) ? commit : []));
    const ids = commits.flatMap(({ stream, version }) => (version > 1 ? (compoundOfStream(stream) ?? []) : []));
    const known = ids.length > 0 ? await locators.collection.find({ _id: { $in: ids } }).toArray() : [];
    const projects = new Map<string | undefined, number | undefined>(
      known.map(({ _id, projectId }) => [_id, projectId]),
    );
    for (const commit of commits)
      if (commit.version === 1) projects.set(compoundOfStream(commit.stream), named(commit));
    return touch(commits.map(({ stream, time }) => [projects.get(compoundOfStream(stream)), time]));
  }

  return {
    projections: [
      byEvent("catalog"),
      byEvent("tagging"),
      byEvent("attachment"),
      { source: "compound", apply: byCompound },
    ],
    lastUsed: async () => new Map((await collection.find().toArray()).map(({ _id, lastUsed }) => [_id, lastUsed])),
  };
}
