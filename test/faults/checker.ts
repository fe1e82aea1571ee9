// Compares what clients were told with what the hub holds afterwards. It does no I/O.

/** One write. Its token appears nowhere else, so it can be counted. */
export interface Operation {
  kind: "create" | "tag" | "data" | "attach" | "import";
  token: string;
  /** `unknown`: no answer came, or a 503. */
  outcome: "acknowledged" | "refused" | "unknown";
  /** Every status that it was answered with, retries included. */
  statuses: number[];
  pending?: boolean;
  /** Whether the next read, through the other gateway, showed it. Absent when that read got no answer. */
  seen?: boolean;
  /** The ID that a new compound was given. */
  id?: string;
  /** An import's rows by their external IDs, and its session. */
  rows?: { good: string[]; bad: string[] };
  session?: number;
}

export interface Findings {
  /** Each token once for each time that it is stored. An imported row's token is its external ID. */
  tokens: string[];
  /** Every compound's virtual ID, with the token that created it. */
  ids: [id: string, token: string][];
  imports: Record<number, { total_count: number; remaining_count: number; error_count: number; failed: string[] }>;
}

function tally(items: string[]) {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

const ALLOWED = { acknowledged: [1], unknown: [0, 1], refused: [0] };

/** One sentence for each broken promise. */
export function check(history: Operation[], { tokens, ids, imports }: Findings): string[] {
  const stored = tally(tokens);
  const times = (token: string) => stored.get(token) ?? 0;
  const owners = new Map(ids);
  const faults: string[] = [];
  const demand = (holds: boolean, sentence: string) => holds || faults.push(sentence);

  for (const { kind, token, outcome, statuses, pending, seen, id, rows, session } of history) {
    const what = `The ${outcome} ${kind} ${token}`;
    demand(!statuses.includes(500), `${what} was answered with a 500.`);
    if (outcome === "acknowledged" && !pending) demand(seen !== false, `${what} did not show in the next read.`);
    if (id) demand(owners.get(id) === token, `${what} was given ${id}, which is not its ID.`);
    if (!rows) {
      demand(ALLOWED[outcome].includes(times(token)), `${what} is there ${times(token)} times.`);
      continue;
    }
    const counts = [...new Set(rows.good.map(times))];
    demand(
      counts.length === 1 && ALLOWED[outcome].includes(counts[0]),
      `${what} has its rows ${counts.join(" or ")} times.`,
    );
    demand(!rows.bad.some(times), `${what} stored a bad row.`);
    if (outcome !== "acknowledged") continue;
    const { total_count, error_count, failed } = imports[session] ?? {};
    const counted = total_count === rows.good.length + rows.bad.length && error_count === rows.bad.length;
    demand(counted && String(failed) === String(rows.bad), `${what} did not count each row once.`);
  }

  for (const [session, { remaining_count }] of Object.entries(imports))
    demand(remaining_count === 0, `Import ${session} has not ended.`);
  const sessions = history.flatMap(({ session }) => (session ? `Import session ${session}` : []));
  for (const [id, count] of tally([...ids.map(([given]) => given), ...sessions]))
    demand(count === 1, `${id} was given ${count} times.`);
  const sent = new Set(history.flatMap(({ token, rows }) => (rows ? [...rows.good, ...rows.bad] : token)));
  for (const token of stored.keys()) demand(sent.has(token), `Nobody wrote ${token}.`);
  return faults;
}
