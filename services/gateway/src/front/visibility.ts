import { COMMIT_HEADER, projectorsOf, type ServiceName, VISIBILITY_HEADER } from "@retort/contracts";
import type { Board, Transport } from "@retort/event-store";
import { Answer, VISIBILITY_MS } from "@retort/service";

interface Hearing {
  board: Board;
  transport: Transport;
}

/** Waits until every service that shows `source`'s events has applied a commit. While the transport is down, it only looks. */
export function spread(
  { board, transport }: Hearing,
  source: ServiceName,
  position: number,
  wait = true,
): Promise<boolean> {
  const marks = projectorsOf(source).map((listener) => ({ listener, source, position }));
  return board.reached(marks, wait && transport.isUp() ? VISIBILITY_MS : 0);
}

/** Clients write and then read, and send no token that says what they wrote. So the answer waits instead. */
export async function holdUntilVisible(
  hearing: Hearing,
  source: ServiceName,
  answer: Answer,
  wait: boolean,
): Promise<Answer> {
  const { [COMMIT_HEADER]: position, ...headers } = answer.headers;
  // While the transport is down, a service may not have heard of what another has created.
  if (answer.status === 404 && !hearing.transport.isUp()) return answer.with({ [VISIBILITY_HEADER]: "pending" });
  if (position === undefined) return answer;
  const visible = await spread(hearing, source, Number(position), wait);
  return new Answer(answer.body, visible ? headers : { ...headers, [VISIBILITY_HEADER]: "pending" }, answer.status);
}
