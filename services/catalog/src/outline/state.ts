import { type CatalogEvent, fold } from "@retort/contracts";
import type { Evolution } from "@retort/event-store";
import { Map } from "immutable";

/** A hypothesis, or a design set, which has a `hypothesisId`. */
export interface Section {
  contentId: string;
  projectId: number;
  hypothesisId: string | null;
  title: string;
  description: string | null;
}

/** All hypotheses and design sets are one stream, which makes a title unique within its parent, across moves too. */
export interface Outline {
  sections: Map<string, Section>;
  idsByTitle: Map<string, string>;
}

export const OUTLINE = "outline";

export function titleKey({
  projectId,
  hypothesisId,
  title,
}: Pick<Section, "projectId" | "hypothesisId" | "title">): string {
  return `${hypothesisId ?? projectId} ${fold(title)}`;
}

export function sectionOf(event: CatalogEvent): Section | undefined {
  if (!("title" in event)) return undefined;
  const { contentId, projectId, title, description } = event;
  return {
    contentId,
    projectId,
    hypothesisId: "hypothesisId" in event ? event.hypothesisId : null,
    title,
    description,
  };
}

export function evolve(outline: Outline, event: CatalogEvent): Outline {
  if (!("contentId" in event)) return outline;
  const before = outline.sections.get(event.contentId);
  const after = sectionOf(event);
  const idsByTitle = before ? outline.idsByTitle.delete(titleKey(before)) : outline.idsByTitle;
  return after
    ? {
        sections: outline.sections.set(after.contentId, after),
        idsByTitle: idsByTitle.set(titleKey(after), after.contentId),
      }
    : { sections: outline.sections.delete(event.contentId), idsByTitle };
}

export const outlineEvolution: Evolution<Outline, CatalogEvent> = {
  initial: { sections: Map(), idsByTitle: Map() },
  evolve,
};
