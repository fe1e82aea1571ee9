import { ChemistryError } from "../outcome.js";
import { descendantsNamed, parseXml, serialise, tag, type XmlElement } from "../xml.js";
import { EMPTY_DRAWING, type Entry } from "./record.js";

const STEP_ROLES = ["Reactants", "Products", "ObjectsAboveArrow", "ObjectsBelowArrow"];

/** One record for each fragment of a ChemDraw document, or for each group of fragments, which is how a salt is drawn. */
export function cdxmlEntries(text: string): Entry[] {
  let document: XmlElement;
  try {
    document = parseXml(text);
  } catch (error) {
    if (error instanceof ChemistryError) return [{ error: error.message }];
    throw error;
  }
  const inReactions = new Set(
    descendantsNamed(document, "step").flatMap((step) =>
      STEP_ROLES.flatMap((role) => ids(step, `ReactionStep${role}`)),
    ),
  );
  const brackets = descendantsNamed(document, "bracketedgroup");
  const graphics = new Map(descendantsNamed(document, "graphic").map((graphic) => [graphic.attributes["id"], graphic]));
  const bondLength = descendantsNamed(document, "CDXML")[0]?.attributes["BondLength"];

  const entries = units(document).map((unit): Entry => {
    const own = new Set(allIds(unit));
    if ([...own].some((id) => inReactions.has(id)))
      return { error: "This is part of a reaction scheme, not a compound." };
    // Brackets sit beside the fragment, and can make it a polymer.
    const ownBrackets = brackets.filter((group) => ids(group, "BracketedObjectIDs").some((id) => own.has(id)));
    if (ownBrackets.some(({ attributes }) => attributes["BracketUsage"] === "MultipleGroup")) {
      return { error: "A multiple group cannot be read from CDXML. Expand it, or save the drawing as a molfile." };
    }
    const ownGraphics = ownBrackets
      .flatMap((group) => descendantsNamed(group, "bracketattachment"))
      .flatMap(({ attributes }) =>
        own.has(attributes["GraphicID"] ?? "") ? [] : (graphics.get(attributes["GraphicID"]) ?? []),
      );
    const parts = [unit, ...ownGraphics, ...ownBrackets.filter((group) => !own.has(group.attributes["id"] ?? ""))];
    const page = tag("page", {}, parts.map(serialise).join(""));
    return { source: tag("CDXML", { BondLength: bondLength }, page), name: null, properties: [] };
  });
  return entries.length > 0 ? entries : [{ error: EMPTY_DRAWING }];
}

function units(parent: XmlElement): XmlElement[] {
  return parent.children.flatMap((child) => {
    if (child.name === "fragment") return [child];
    const isInnermostGroup = child.name === "group" && descendantsNamed(child, "group").length === 0;
    return isInnermostGroup && descendantsNamed(child, "fragment").length > 0 ? [child] : units(child);
  });
}

function ids({ attributes }: XmlElement, attribute: string): string[] {
  return attributes[attribute]?.match(/\S+/g) ?? [];
}

function allIds(element: XmlElement): string[] {
  return [...ids(element, "id"), ...element.children.flatMap(allIds)];
}
