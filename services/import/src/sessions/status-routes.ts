import { canReadImport } from "@retort/access";
import { type Caller, Refusal, routes, type RowError } from "@retort/contracts";
import type { Serve } from "@retort/service";
import type { SessionView, SessionViews } from "./projection.js";

const MAX_ERRORS = 100;

export function serveImportStatus(serve: Serve, { sessions, chunks }: SessionViews): void {
  async function findSession(caller: Caller, sessionId: number): Promise<SessionView> {
    const session = await sessions.findOne({ _id: String(sessionId) });
    if (session && canReadImport(caller, { importerId: session.started.importer.userId })) return session;
    throw new Refusal(
      "NOT_FOUND",
      `You have no import session ${sessionId}. Use the import_session_id that starting it gave.`,
    );
  }

  serve(routes.getImportStatus, async ({ caller, params }) => {
    const { started, remaining, errorCount, lastError } = await findSession(caller, params.id);
    return {
      remaining_count: remaining,
      error_count: errorCount,
      total_count: started.rowCount,
      ...(lastError && { last_error: { timestamp: lastError.time.toISOString(), description: lastError.cause } }),
    };
  });

  serve(routes.listImportErrors, async ({ caller, params, query: { offset = 0, limit = MAX_ERRORS } }) => {
    await findSession(caller, params.id);
    if (limit === 0) return [];
    const errors = chunks.aggregate<RowError>([
      { $match: { sessionId: params.id, errorCount: { $gt: 0 } } },
      { $sort: { index: 1 } },
      { $unwind: "$errors" },
      { $skip: offset },
      { $limit: Math.min(limit, MAX_ERRORS) },
      { $replaceWith: "$errors" },
    ]);
    return errors
      .map((error) => ({
        external_id: error.externalId,
        content_id: error.contentId,
        error_cause: error.cause,
        record: error.row,
      }))
      .toArray();
  });
}
