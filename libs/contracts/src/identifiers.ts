import { randomBytes } from "node:crypto";

/** The form in which titles, labels, keys, usernames and IDs are compared. Never apply it to a structure. */
export function fold(text: string): string {
  return text.trim().normalize("NFC").toLowerCase();
}

export function newContentId(): string {
  return randomBytes(20).toString("hex");
}

export function isContentId(text: string): boolean {
  return /^[0-9a-f]{40}$/i.test(text);
}
