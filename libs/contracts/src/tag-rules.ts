import { Refusal } from "./errors.js";
import { type Limits, requireWithin } from "./limits.js";
import { quote } from "./wording.js";

/** Tags as they are stored: trimmed, in the order given, without repeats. */
export function cleanTags(tags: readonly string[], limits: Limits): string[] {
  const cleaned = [...new Set(tags.map((tag) => tag.trim()))];
  requireWithin(limits, "tags", cleaned.length, "The number of tags");
  for (const tag of cleaned) {
    if (tag === "") throw new Refusal("INVALID_BODY", "One of the tags is empty; each needs at least one character.");
    requireWithin(limits, "nameLength", tag.length, `The length of the tag ${quote(tag)}`);
  }
  return cleaned;
}
