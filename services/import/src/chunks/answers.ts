import type { EventOf, ServiceName } from "@retort/contracts";
import {
  type Board,
  foldProjection,
  type Mark,
  openReadModel,
  type Projection,
  type Stored,
} from "@retort/event-store";
import type { Db } from "mongodb";

const ANSWERED_BY = {
  RowsChecked: "compound",
  RowsImported: "compound",
  RowsTagged: "tagging",
  UsersProvided: "gateway",
  PlacesProvided: "catalog",
} as const;

type AnswerType = keyof typeof ANSWERED_BY;
type AnswerOf<Type extends AnswerType> = Extract<EventOf[ServiceName], { type: Type }> & { position: number };

/** What the other services have said about chunks. Both waits last as long as it takes, or until the service stops. */
export interface Answers {
  projections: Projection[];
  /** When this returns, this service's copies hold all that the answering service had stored before the answer. */
  awaitAnswer: <Type extends AnswerType>(type: Type, chunk: string) => Promise<AnswerOf<Type>>;
  awaitMarks: (marks: Mark[]) => Promise<void>;
}

const LOOK_AGAIN_MS = 500;

export async function openAnswers(db: Db, board: Board, signal: AbortSignal): Promise<Answers> {
  const collection = await openReadModel<Stored<{ answer: { position: number } }>>(db, "answers");

  async function awaitMarks(marks: Mark[]): Promise<void> {
    while (!(await board.reached(marks, LOOK_AGAIN_MS))) signal.throwIfAborted();
  }

  return {
    awaitMarks,
    projections: [...new Set(Object.values(ANSWERED_BY))].map((source) =>
      foldProjection({
        source,
        collection,
        keyOf: (event) => ("chunk" in event ? `${event.type} ${event.chunk}` : undefined),
        evolve: (_before, event, { position }) => ({ answer: { ...event, position } }),
      }),
    ),
    async awaitAnswer<Type extends AnswerType>(type: Type, chunk: string) {
      const source = ANSWERED_BY[type];
      for (;;) {
        signal.throwIfAborted();
        const seen = board.position("import", source);
        const found = await collection.findOne({ _id: `${type} ${chunk}` });
        if (found)
          return awaitMarks([{ listener: "import", source, position: found.answer.position }]).then(
            () => found.answer as AnswerOf<Type>,
          );
        await board.until(() => board.position("import", source) !== seen, LOOK_AGAIN_MS);
      }
    },
  };
}
