import { quote, Refusal } from "@retort/contracts";

/**
 * How far a client has read, project by project. A project that it may read for the first time so starts from the
 * beginning, and one that it may no longer read drops out.
 */
export interface Cursor {
  positions: Map<number, number>;
  /** Begins the ID of the entry at the highest position. In a hub restored from a backup, that may be another entry. */
  mark: string;
}

export const MARK_LENGTH = 8;
const SYNTAX = /^[\da-f]{0,8}( \d{1,15}:\d{1,9}(,\d{1,9})*)*$/;

export function writeCursor({ positions, mark }: Cursor): string {
  const groups = new Map<number, number[]>();
  for (const [project, position] of positions)
    if (!groups.get(position)?.push(project)) groups.set(position, [project]);
  const parts = [...groups].map(([position, projects]) => `${position}:${projects.join()}`);
  return `c${Buffer.from([mark, ...parts].join(" ")).toString("base64url")}`;
}

export function readCursor(text = "c"): Cursor {
  const plain = /^c[\w-]*$/.test(text) ? Buffer.from(text.slice(1), "base64url").toString() : "?";
  if (!SYNTAX.test(plain))
    throw new Refusal("INVALID_PARAMETER", `cursor must be the nextCursor of an earlier answer, not ${quote(text)}.`);
  const [mark = "", ...parts] = plain.split(" ");
  const pairs = parts.flatMap((part) => {
    const [position, projects = ""] = part.split(":");
    return projects.split(",").map((project) => [Number(project), Number(position)] as const);
  });
  return { mark, positions: new Map(pairs) };
}
