import { createChemistry } from "@retort/chem";
import { openCatalogCopy, openUserCopy, readCheckpoints } from "@retort/copies";
import { openAggregate } from "@retort/event-store";
import { startService, type StartService, type Wire } from "@retort/service";
import { openAnswers } from "./chunks/answers.js";
import { stepEvolution } from "./chunks/decider.js";
import type { ChunkTools } from "./chunks/process.js";
import { createIntakePool } from "./intake/intake.js";
import { openRowStore } from "./intake/row-store.js";
import { openSessionViews } from "./sessions/projection.js";
import { createSessionRunner } from "./sessions/runner.js";
import { serveImportStarts } from "./sessions/start-routes.js";
import { serveImportStatus } from "./sessions/status-routes.js";

const ADOPT_AFTER_MS = 5000;

const wire: Wire<"import"> = async (context) => {
  const { db, log, board, logger, metrics, settings } = context;
  const ending = new AbortController();
  const [views, answers, catalog, users] = await Promise.all([
    openSessionViews(db),
    openAnswers(db, board, ending.signal),
    openCatalogCopy(db),
    openUserCopy(db),
  ]);
  const copies: ChunkTools["copies"] = async () => {
    const checkpoints = await readCheckpoints(db);
    return { catalog: await catalog.at(checkpoints), users: await users.at(checkpoints) };
  };
  const steps = openAggregate(log, stepEvolution);
  const tools = { steps, rowStore: openRowStore(db), answers, board, copies, metrics };
  metrics.gauge("retort_import_rows_remaining", async () => {
    const unfinished = await views.sessions.find({ remaining: { $gt: 0 } }).toArray();
    return [[{}, unfinished.reduce((sum, { remaining }) => sum + remaining, 0)]];
  });
  const runner = createSessionRunner(views, tools, { logger, signal: ending.signal });
  const intake = createIntakePool();
  const chemistry = createChemistry({
    threads: 1,
    maxStructureBytes: settings.limits.structureBytes,
    maxAtoms: settings.limits.structureAtoms,
  });

  serveImportStarts(context, { ...tools, intake, runner, chemistry });
  serveImportStatus(context.serve, views);

  let adopting: NodeJS.Timeout | undefined;
  return {
    projections: [views.projection, ...answers.projections, catalog.projection, users.projection],
    watchesProgress: true,
    async prepare() {
      await runner.adopt(0);
      adopting = setInterval(() => void runner.adopt(ADOPT_AFTER_MS).catch(() => undefined), ADOPT_AFTER_MS);
    },
    stop() {
      clearInterval(adopting);
      ending.abort();
      return Promise.all([runner.idle(), intake.close(), chemistry.close()]);
    },
  };
};

export const start: StartService = (environment) => startService("import", environment, wire);
