import { LISTENS_TO, type ServiceName, SERVICES } from "@retort/contracts";
import { type Board, parkedMessages, type Transport } from "@retort/event-store";
import type { Db } from "mongodb";
import type { Metrics, Reading } from "./metrics.js";

interface Watched {
  name: ServiceName;
  db: Db;
  board: Board;
  transport: Transport;
  /** Undefined until the log is open. */
  head: () => number | undefined;
}

/** How far the listeners are behind each log. The gateway hears them all anyway, so it speaks for them. */
function lagOfAll(board: Board): Reading[] {
  return SERVICES.flatMap((service) =>
    LISTENS_TO[service].flatMap((source): Reading[] => {
      const [head, shown] = [board.position(source, source), board.position(service, source)];
      return head === undefined || shown === undefined ? [] : [[{ service, source }, Math.max(0, head - shown)]];
    }),
  );
}

/** The gauges that every service has. */
export function watchService(metrics: Metrics, { name, db, board, transport, head }: Watched): void {
  metrics.gauge("retort_transport_up", () => [[{}, Number(transport.isUp())]]);
  metrics.gauge("retort_database_up", async () => [[{}, Number(await db.command({ ping: 1 }).then(Boolean, () => 0))]]);
  metrics.gauge("retort_parked_messages", async () => [
    [{}, await parkedMessages(db).countDocuments({ settled: { $ne: true } })],
  ]);
  metrics.gauge("retort_relay_backlog_commits", async () =>
    (await transport.backlogs()).map(([topic, commits]) => [{ topic }, commits]),
  );
  metrics.gauge("retort_projection_lag_commits", () => [
    [{ source: name }, Math.max(0, (head() ?? 0) - (board.position(name, name) ?? 0))],
    ...(name === "gateway" ? lagOfAll(board) : []),
  ]);
}
