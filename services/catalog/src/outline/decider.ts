import { isDeepStrictEqual } from "node:util";
import { canReadProject, requireWriteAccess } from "@retort/access";
import { type Caller, type CatalogEvent, fold, type Place, quote, Refusal } from "@retort/contracts";
import { evolve, type Outline, type Section, titleKey } from "./state.js";

export type Kind = "hypothesis" | "design set";

interface Texts {
  title?: string;
  description?: string | null;
}

export type OutlineCommand = { caller: Caller; contentId: string } & (
  | ({ type: "CreateHypothesis"; projectId: number; title: string } & Texts)
  | ({ type: "CreateDesignSet"; hypothesisId: string; title: string } & Texts)
  | ({ type: "ChangeHypothesis"; projectId?: number; holdsCompounds: boolean } & Texts)
  | ({ type: "ChangeDesignSet"; hypothesisId?: string } & Texts)
  | { type: "Delete"; kind: Kind; holdsCompounds: boolean }
);

function kindOf({ hypothesisId }: Section): Kind {
  return hypothesisId === null ? "hypothesis" : "design set";
}

function requireWritable(outline: Outline, caller: Caller, kind: Kind, contentId: string): Section {
  const section = outline.sections.get(fold(contentId));
  if (!section || kindOf(section) !== kind || !canReadProject(caller, section.projectId)) {
    throw new Refusal("NOT_FOUND", `There is no ${kind} with the content ID ${quote(contentId)}.`);
  }
  requireWriteAccess(caller, section.projectId);
  return section;
}

function requireEmpty(outline: Outline, section: Section, holdsCompounds: boolean): void {
  const holdsSets = outline.sections.some(({ hypothesisId }) => hypothesisId === section.contentId);
  if (!holdsSets && !holdsCompounds) return;
  const contents = holdsSets ? "design sets" : "compounds";
  throw new Refusal(
    "NOT_EMPTY",
    `The ${kindOf(section)} ${quote(section.title)} holds ${contents}. Move or delete them first.`,
  );
}

function saved(outline: Outline, base: Omit<Section, keyof Texts> & Partial<Section>, texts: Texts): CatalogEvent[] {
  const { title = base.title ?? "", description = base.description ?? null } = texts;
  const section: Section = { ...base, title: title.trim(), description };
  const before = outline.sections.get(section.contentId);
  const holder = outline.idsByTitle.get(titleKey(section)) ?? section.contentId;
  if (holder !== section.contentId) {
    throw new Refusal(
      "ALREADY_EXISTS",
      `The ${kindOf(section)} ${holder} has the title ${quote(title)}. Choose another.`,
    );
  }
  if (isDeepStrictEqual(before, section)) return [];
  const { hypothesisId, ...fields } = section;
  return hypothesisId === null
    ? [{ type: before ? "HypothesisChanged" : "HypothesisCreated", ...fields }]
    : [{ type: before ? "DesignSetChanged" : "DesignSetCreated", ...fields, hypothesisId }];
}

export function decide(command: OutlineCommand, outline: Outline): CatalogEvent[] {
  const { caller, contentId } = command;
  switch (command.type) {
    case "CreateHypothesis":
      requireWriteAccess(caller, command.projectId);
      return saved(outline, { contentId, projectId: command.projectId, hypothesisId: null }, command);
    case "CreateDesignSet": {
      const parent = requireWritable(outline, caller, "hypothesis", command.hypothesisId);
      return saved(outline, { contentId, projectId: parent.projectId, hypothesisId: parent.contentId }, command);
    }
    case "ChangeHypothesis": {
      const hypothesis = requireWritable(outline, caller, "hypothesis", contentId);
      const { projectId = hypothesis.projectId } = command;
      requireWriteAccess(caller, projectId);
      // Its contents would change their audience with it.
      if (projectId !== hypothesis.projectId) requireEmpty(outline, hypothesis, command.holdsCompounds);
      return saved(outline, { ...hypothesis, projectId }, command);
    }
    case "ChangeDesignSet": {
      const designSet = requireWritable(outline, caller, "design set", contentId);
      const parent = requireWritable(
        outline,
        caller,
        "hypothesis",
        command.hypothesisId ?? designSet.hypothesisId ?? "",
      );
      if (parent.projectId !== designSet.projectId) {
        throw new Refusal("INVALID_BODY", `parent_content_id must be a hypothesis of project ${designSet.projectId}.`);
      }
      return saved(outline, { ...designSet, hypothesisId: parent.contentId }, command);
    }
    case "Delete": {
      const section = requireWritable(outline, caller, command.kind, contentId);
      requireEmpty(outline, section, command.holdsCompounds);
      return [
        {
          type: command.kind === "hypothesis" ? "HypothesisDeleted" : "DesignSetDeleted",
          contentId: section.contentId,
        },
      ];
    }
  }
}

/** Finds or creates each place that an import's rows name. The import service has checked the importer's rights. */
export function providePlaces(chunk: string, wanted: Place[], current: Outline, newId: () => string): CatalogEvent[] {
  const events: CatalogEvent[] = [];
  let outline = current;

  function ensure(projectId: number, hypothesisId: string | null, title: string): string {
    const found = outline.idsByTitle.get(titleKey({ projectId, hypothesisId, title }));
    if (found) return found;
    const contentId = newId();
    const created = saved(outline, { contentId, projectId, hypothesisId }, { title });
    outline = created.reduce(evolve, outline);
    events.push(...created);
    return contentId;
  }

  const places = wanted.map((place) => {
    const hypothesisId = ensure(place.projectId, null, place.hypothesisTitle);
    const { designSetTitle } = place;
    return {
      ...place,
      parentId: designSetTitle === null ? hypothesisId : ensure(place.projectId, hypothesisId, designSetTitle),
    };
  });
  return [...events, { type: "PlacesProvided", chunk, places }];
}
