/** The user's file is at fault. The message names the cause and the fix. */
export class FileError extends Error {
  override name = "FileError";
}

export class FileTooLarge extends FileError {
  override name = "FileTooLarge";
}

export function tooManyBytes(maxBytes: number): FileTooLarge {
  const limit = maxBytes % 2 ** 20 === 0 ? `${maxBytes / 2 ** 20} MiB` : `${maxBytes} bytes`;
  return new FileTooLarge(`The file's content is larger than the limit of ${limit}. Split it into smaller files.`);
}

export function beyondLimit(limit: string): FileTooLarge {
  return new FileTooLarge(`The file has more than the limit of ${limit}. Split it into smaller files.`);
}

/** A user's value as a message shows it: quoted, on one line, and short. */
export function quoted(value: string): string {
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 40).map(quoted).join(", ");
  return names.length > 40 ? `${shown} and ${names.length - 40} more` : shown;
}

export function causeOf(error: unknown): string {
  return typeof error === "object" && error !== null && "message" in error ? String(error.message) : String(error);
}
