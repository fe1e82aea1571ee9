import type { Chemistry } from "@retort/chem";
import { type Caller, type FileForm, Refusal, routes } from "@retort/contracts";
import { requireStatus } from "@retort/copies";
import { openCounter, type Origin } from "@retort/event-store";
import type { ServiceContext } from "@retort/service";
import { decide } from "../chunks/decider.js";
import type { ChunkTools } from "../chunks/process.js";
import { type Known, resolveOwner, resolveProject } from "../chunks/row-check.js";
import type { IntakePool } from "../intake/intake.js";
import type { Intake } from "../intake/worker.js";
import { preview } from "./preview.js";
import type { SessionRunner } from "./runner.js";

interface Tools extends ChunkTools {
  intake: IntakePool;
  runner: SessionRunner;
  chemistry: Chemistry;
}

/** A wrong default would fail every row, so it fails the request instead. */
function checkDefaults(form: Omit<FileForm, "file">, known: Known): void {
  const project = { projectId: form.project_id ?? null, projectKey: form.project_key ?? null };
  if ((project.projectId ?? project.projectKey) === null)
    throw new Refusal("INVALID_PARAMETER", "The form needs project_key or project_id.");
  resolveProject(project, known);
  if (form.status_label) requireStatus(known.catalog, form.status_label);
  if (form.owner_username) resolveOwner(form.owner_username, form.allow_user_provisioning ?? false, known);
}

export function serveImportStarts({ serve, db, settings: { limits } }: ServiceContext<"import">, tools: Tools): void {
  const { steps, rowStore, copies, intake, runner, chemistry } = tools;
  const sessionIds = openCounter(db, "import sessions");

  async function start(importer: Caller, origin: Origin, rows: Intake): Promise<{ import_session_id: number }> {
    let stored: Promise<string> | undefined;
    for (;;) {
      const sessionId = await sessionIds(1);
      const { events, state } = await steps.execute(`import-${sessionId}`, origin, async (taken) => {
        const batchId = await (stored ??= rowStore.put(rows));
        return decide(
          {
            type: "ImportStarted",
            sessionId,
            batchId,
            importer,
            rowCount: rows.rowCount,
            chunkCount: rows.chunks.length,
          },
          taken,
        );
      });
      // No event means that the number was taken, which a counter set back by a crash can propose.
      if (events.length === 0 || !state.ImportStarted) continue;
      runner.run(state.ImportStarted);
      return { import_session_id: state.ImportStarted.sessionId };
    }
  }

  serve(routes.importRawData, async ({ caller, origin, body }) =>
    start(caller, origin, await intake.takeIn({ bytes: body, limits })),
  );

  serve(routes.importFile, async ({ caller, origin, body: { file: bytes, ...file } }) => {
    const known = { importer: caller, ...(await copies()) };
    checkDefaults(file, known);
    const rows = await intake.takeIn({ bytes, limits, file });
    return file.dry_run ? preview(rows, known, chemistry) : start(caller, origin, rows);
  });
}
