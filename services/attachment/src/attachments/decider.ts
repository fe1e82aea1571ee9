import { type AttachmentEvent, quote, Refusal } from "@retort/contracts";

export type Attachment = Omit<AttachmentEvent, "type">;

export type AttachCommand = Omit<Attachment, "comment" | "link"> & { comment?: string | null; link?: string | null };

function checkedLink(text: string): string {
  // Parsed as well as matched: a browser would skip tabs and line breaks, and so read another address than was checked.
  if (/^https:\/\/[^\s\p{Cc}][^\p{Cc}]*$/iu.test(text) && URL.canParse(text)) return text;
  throw new Refusal("INVALID_BODY", `link must be one address that begins with https://, not ${quote(text)}.`);
}

/** An attachment is a stream of its own, written once, so there is no state to decide on. */
export function decide({ comment, link, ...rest }: AttachCommand): AttachmentEvent[] {
  const attachment = {
    ...rest,
    comment: comment?.trim() ? comment : null,
    link: link?.trim() ? checkedLink(link.trim()) : null,
  };
  if (attachment.comment === null && attachment.link === null && attachment.files.length === 0) {
    throw new Refusal("INVALID_BODY", "There is nothing to attach. Give a comment, a link or files.");
  }
  return [{ type: "AttachmentAdded", ...attachment }];
}
