import { fold, type ImportEvent, type Place, projectorsOf, type RowError, type ServiceName } from "@retort/contracts";
import { type Aggregate, type Board, giveWay, type Mark } from "@retort/event-store";
import type { Metrics } from "@retort/service";
import type { RowStore, StoredChunk } from "../intake/row-store.js";
import type { Answers } from "./answers.js";
import { decide, finalErrors, type Step, type Steps, toErrors } from "./decider.js";
import { type CheckedRow, checkRows, identitiesOf, type Known } from "./row-check.js";

export interface ChunkTools {
  steps: Aggregate<Steps, ImportEvent>;
  rowStore: RowStore;
  answers: Answers;
  board: Board;
  metrics: Metrics;
  copies: () => Promise<Omit<Known, "importer">>;
}

/** A chunk that the compound service has been given. */
export interface InFlight {
  imported: Promise<unknown>;
  finished: Promise<unknown>;
}

function placeKey({ projectId, hypothesisTitle, designSetTitle }: Place): string {
  return JSON.stringify([projectId, fold(hypothesisTitle), designSetTitle && fold(designSetTitle)]);
}

function shownEverywhere(source: ServiceName, position: number): Mark[] {
  return [source, ...projectorsOf(source)].map((listener) => ({ listener, source, position }));
}

/**
 * Takes the chunks of one import through their steps. Each step is an event that is stored once, and each wait is for
 * something stored, so after a crash, or on two replicas at once, running it again carries on where things stand.
 */
export function chunkRunner(session: Step<"ImportStarted">, tools: ChunkTools): (index: number) => Promise<InFlight> {
  const { steps, rowStore, answers, board, copies, metrics } = tools;
  const { sessionId, batchId, importer } = session;
  const actor = { userId: importer.userId, username: importer.username };
  const known = async (): Promise<Known> => ({ importer, ...(await copies()) });
  const take = async (chunk: string, step: ImportEvent): Promise<Steps> =>
    (await steps.execute(chunk, { actor }, (taken) => decide(step, taken))).state;

  /** Gives each place its ID. An answer is awaited only if the question stands: the chunk may be past it already. */
  async function provide(
    chunk: string,
    usernames: string[] | null,
    places: Place[] | null,
  ): Promise<Map<string, string>> {
    const askedUsers = usernames && (await take(chunk, { type: "UsersRequested", chunk, usernames })).UsersRequested;
    const askedPlaces = places && (await take(chunk, { type: "PlacesRequested", chunk, places })).PlacesRequested;
    if (askedUsers) await answers.awaitAnswer("UsersProvided", chunk);
    const provided = askedPlaces ? (await answers.awaitAnswer("PlacesProvided", chunk)).places : [];
    return new Map(provided.map((place) => [placeKey(place), place.parentId]));
  }

  // The copies may lag, as when Kafka is down. Before any row fails for naming something unknown, an empty question to
  // each owner brings them up to date.
  let refreshed: Promise<unknown> | undefined;

  /** Creates the users and places of the rows that would otherwise succeed, and of no others. */
  async function prepare(
    chunk: string,
    stored: StoredChunk,
    passed: CheckedRow[],
  ): Promise<{ passed: CheckedRow[]; errors: RowError[] }> {
    const rows = passed.map(({ row }) => row);
    const asked = (await take(chunk, { type: "CheckRequested", chunk, importer, rows })).CheckRequested;
    const failed = asked ? toErrors((await answers.awaitAnswer("RowsChecked", chunk)).failures, asked.rows) : [];
    const isSound = ({ row }: { row: number }): boolean => !failed.some((error) => error.row === row);
    const sound = passed.filter(({ row }) => isSound(row));
    const usernames = [...new Set(sound.flatMap(({ newUser }) => newUser ?? []))];
    const places = sound.flatMap(({ newPlace }) => newPlace ?? []);
    const distinct = places.filter(
      (place, index) => places.findIndex((other) => placeKey(other) === placeKey(place)) === index,
    );
    const parents = await provide(
      chunk,
      usernames.length > 0 ? usernames : null,
      distinct.length > 0 ? distinct : null,
    );

    const again = checkRows(stored.rows.filter(isSound), await known());
    const placed = again.passed.map((checked): CheckedRow => {
      const parentId = checked.newPlace && parents.get(placeKey(checked.newPlace));
      return parentId ? { row: { ...checked.row, parentId }, newUser: checked.newUser } : checked;
    });
    const cause =
      "The row's owner, hypothesis or design set was renamed or deleted during the import. Send the row again.";
    const overtaken = placed
      .filter(lacksSomething)
      .map(({ row: { row, externalId } }) => ({ row, externalId, contentId: null, cause }));
    return {
      passed: placed.filter((checked) => !lacksSomething(checked)),
      errors: [...failed, ...again.errors, ...overtaken],
    };
  }

  async function handOver(chunk: string, stored: StoredChunk): Promise<Steps> {
    await giveWay(stored.rows.length);
    let checked = checkRows(stored.rows, await known());
    if (checked.errors.length > stored.rows.filter((row) => "fault" in row).length) {
      await (refreshed ??= provide(`import-${sessionId}-refresh`, [], []));
      checked = checkRows(stored.rows, await known());
    }
    if (checked.passed.some(lacksSomething)) checked = await prepare(chunk, stored, checked.passed);
    return take(chunk, {
      type: "RowsHandedOver",
      chunk,
      importer,
      rows: checked.passed.map(({ row }) => row),
      errors: checked.errors,
      refused: checked.errors.length > 0 ? identitiesOf(checked.errors, stored.rows, await known()) : [],
    });
  }

  return async (index) => {
    const chunk = `import-${sessionId}-${index}`;
    const [stored, { state }] = await Promise.all([rowStore.get(batchId, index), steps.load(chunk)]);
    const handed = (state.RowsHandedOver ?? (await handOver(chunk, stored)).RowsHandedOver) as Step<"RowsHandedOver">;
    const imported = answers.awaitAnswer("RowsImported", chunk);
    const finished = imported.then(async ({ failures, refused, tags, position }) => {
      const tagged = tags.length > 0 ? await answers.awaitAnswer("RowsTagged", chunk) : undefined;
      await answers.awaitMarks([
        ...shownEverywhere("compound", position),
        ...shownEverywhere("tagging", tagged?.position ?? 0),
        ...(["gateway", "catalog"] as const).flatMap((source) =>
          shownEverywhere(source, board.position("import", source) ?? 0),
        ),
      ]);
      const ownErrors = handed.errors.map((error) => ({ ...error, ...refused.find(({ row }) => row === error.row) }));
      const errors = finalErrors(
        [...ownErrors, ...toErrors([...failures, ...(tagged?.failures ?? [])], handed.rows)],
        stored.unit,
      );
      const step = { type: "ChunkFinished", sessionId, index, rowCount: stored.rows.length, errors } as const;
      // Of two replicas that run the same import, only the one that stores the step counts it.
      if ((await steps.execute(chunk, { actor }, (taken) => decide(step, taken))).events.length === 0) return;
      metrics.count("retort_import_rows_total", { outcome: "imported" }, step.rowCount - errors.length);
      metrics.count("retort_import_rows_total", { outcome: "failed" }, errors.length);
    });
    return { imported, finished };
  };
}

function lacksSomething({ newUser, newPlace }: CheckedRow): boolean {
  return newUser !== undefined || newPlace !== undefined;
}
