import { readdirSync, readFileSync } from "node:fs";

export interface PublishedSchema {
  /** Unique over all subjects. It is in every message, so it never changes its meaning. */
  id: number;
  subject: string;
  text: string;
}

/** The other subjects are the services' names. */
export const PUBLIC_SUBJECT = "public";

/** A subject's topic, after the prefix. */
export function topicOf(subject: string): string {
  return subject === PUBLIC_SUBJECT ? "public.compounds" : `${subject}.events`;
}

export const SCHEMA_FOLDER = new URL("../../schemas/", import.meta.url);

/** Every schema that a message may have been written with, oldest first: the files `<id>-<subject>.avsc`. */
export function publishedSchemas(): PublishedSchema[] {
  return readdirSync(SCHEMA_FOLDER)
    .flatMap((file) => {
      const [, id, subject] = /^(\d+)-(.+)\.avsc$/.exec(file) ?? [];
      return subject ? [{ id: Number(id), subject, text: readFileSync(new URL(file, SCHEMA_FOLDER), "utf8") }] : [];
    })
    .sort((a, b) => a.id - b.id);
}
