import { trimmed } from "./table.js";

const TAG = /\s*"((?:[^"]|"")*)"\s*(?:[,;]|$)|([^,;]*)(?:[,;]|$)/gy;

/** Tags as one cell: `hinge, "2,4-diamino"`. */
export function joinTags(tags: readonly string[]): string {
  return tags
    .map((tag) => (/[,;"]/.test(tag) || trimmed(tag) !== tag ? `"${tag.replaceAll('"', '""')}"` : tag))
    .join(", ");
}

export function splitTags(cell: string): string[] {
  const tags = Array.from(
    cell.matchAll(TAG),
    ([, quoted, bare = ""]) => quoted?.replaceAll('""', '"') ?? trimmed(bare),
  );
  return tags.filter((tag) => tag !== "");
}
