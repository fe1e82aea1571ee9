import type { Collection, Db } from "mongodb";

/** A message that could not be decoded. It is kept for an operator, and never taken for a commit. */
export interface ParkedMessage {
  _id: string;
  topic: string;
  offset: number;
  value: Uint8Array;
  reason: string;
  time: Date;
  /** An operator has dealt with it. It stays, or reading the topic again would park it anew. */
  settled?: true;
}

export function parkedMessages(db: Db): Collection<ParkedMessage> {
  return db.collection("parked");
}
