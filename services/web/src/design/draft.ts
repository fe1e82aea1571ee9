const KEY = "retort.draft";

interface Draft {
  /** The user, and the compound that the drawing began as. */
  owner: string;
  molfile: string;
}

/** The tab's unsaved drawing, which outlasts a reload, a look at another page and the end of a session. */
export function readDraft(owner: string): string | undefined {
  const draft = JSON.parse(sessionStorage.getItem(KEY) ?? "null") as Draft | null;
  return draft?.owner === owner ? draft.molfile : undefined;
}

export function keepDraft(draft: Draft): void {
  sessionStorage.setItem(KEY, JSON.stringify(draft));
}

export function dropDraft(): void {
  sessionStorage.removeItem(KEY);
}
