/** The result for one structure. `error` is a sentence for the user that names the cause. */
export type Outcome<T> = { ok: true; value: T } | { ok: false; error: string };

/** The user's input is at fault, and the message tells them why. */
export class ChemistryError extends Error {
  override readonly name = "ChemistryError";
}

/** Quotes a piece of the user's text, short enough for a message. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57).toWellFormed()}...` : text}"`;
}

export function tooManyAtoms(atoms: number, limit: number): ChemistryError {
  return new ChemistryError(`The structure has ${atoms} atoms, and the limit is ${limit}.`);
}
