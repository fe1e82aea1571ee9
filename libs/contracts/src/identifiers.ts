import { randomBytes } from "node:crypto";

/** The form in which titles, labels, keys, usernames and IDs are compared. Never apply it to a structure. */
export function fold(text: string): string {
  return text.trim().normalize("NFC").toLowerCase();
}

/**
 * 144 random bits after a counter that steps every ten seconds and wraps in about a week. IDs made together so lie
 * together in the indexes, which an import would otherwise dirty all over.
 */
export function newContentId(): string {
  const id = randomBytes(20);
  id.writeUInt16BE(Math.floor(Date.now() / 10_000) % 2 ** 16);
  return id.toString("hex");
}

export function isContentId(text: string): boolean {
  return /^[0-9a-f]{40}$/i.test(text);
}
