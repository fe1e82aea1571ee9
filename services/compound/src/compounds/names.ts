import type { Catalog, CatalogCopy, Section, UserCopy, Users } from "@retort/copies";
import type { Checkpoints } from "@retort/event-store";

/**
 * Compounds store IDs, and names are joined in when they are read. A renamed design set so costs one write, and shows on
 * all its compounds at once.
 */
export interface Names {
  checkpoints: Checkpoints;
  catalog: Catalog;
  users: Users;
}

export function openNames(
  readCheckpoints: () => Promise<Checkpoints>,
  catalogCopy: CatalogCopy,
  userCopy: UserCopy,
): () => Promise<Names> {
  return async () => {
    const checkpoints = await readCheckpoints();
    const [catalog, users] = await Promise.all([catalogCopy.at(checkpoints), userCopy.at(checkpoints)]);
    return { checkpoints, catalog, users };
  };
}

export function placeOf({ sections }: Catalog, parentId: string | null): { hypothesis?: Section; designSet?: Section } {
  const parent = parentId === null ? undefined : sections.get(parentId);
  return parent?.hypothesisId
    ? { designSet: parent, hypothesis: sections.get(parent.hypothesisId) }
    : { hypothesis: parent };
}
