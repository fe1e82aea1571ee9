import { MongoBulkWriteError, MongoServerError } from "mongodb";

const DUPLICATE_KEY = 11_000;

export function isDuplicateKey(error: unknown): boolean {
  return error instanceof MongoServerError && error.code === DUPLICATE_KEY;
}

/** Where an ordered insert stopped at a unique index, provided that all before that point is safely stored. */
export function firstDuplicate(error: unknown): { at: number; index: string } | undefined {
  if (!(error instanceof MongoBulkWriteError) || error.result.getWriteConcernError()) return undefined;
  const [first] = error.result.getWriteErrors();
  if (first?.code !== DUPLICATE_KEY) return undefined;
  return { at: first.index, index: / index: (\S+)/.exec(first.errmsg ?? "")?.[1] ?? "" };
}
