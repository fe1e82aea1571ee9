import { mrvDocument } from "../mrv/vocabulary.js";
import { ChemistryError } from "../outcome.js";
import { childNamed, childrenNamed, parseXml, serialise, type XmlElement } from "../xml.js";
import { EMPTY_DRAWING, REACTION, type Entry, type Property } from "./record.js";

type Piece = { xml: string } | { error: string };

const LANDMARK = /<!--|<!\[CDATA\[|<(\/?)(?:\w+:)?(molecule|reaction|Rgroup|MChemicalStruct|MDocument|cml)(?=[\s/>])/g;
const TAG_REST = /(?:[^<>"']|"[^<"]*"|'[^<']*')*>/y;
const MARKUSH = "The drawing is a Markush structure with R-group definitions, not one compound.";

/** The records of an MRV or CML file. */
export function* xmlEntries(text: string, format: "mrv" | "cml"): Generator<Entry> {
  for (const molecule of moleculeElements(text)) {
    if ("error" in molecule) {
      yield molecule;
      continue;
    }
    const isData = ({ name }: XmlElement): boolean => name === "propertyList" || name === "property";
    const xml = serialise({ ...molecule, children: molecule.children.filter((child) => !isData(child)) });
    const lists = [molecule, ...childrenNamed(molecule, "propertyList")];
    yield {
      source: format === "mrv" ? mrvDocument(xml) : `<cml>${xml}</cml>`,
      name: (molecule.attributes["title"] ?? childNamed(molecule, "name")?.text)?.trim() || null,
      properties: lists.flatMap((list) => childrenNamed(list, "property")).map(property),
    };
  }
}

function property({ attributes, children: [value], text }: XmlElement, index: number): Property {
  return {
    name: attributes["title"] ?? attributes["dictRef"] ?? value?.attributes["title"] ?? `Property ${index + 1}`,
    value: value ? value.text || (value.attributes["value"] ?? "") : text.trim(),
  };
}

/** Each molecule is found by its tags and parsed alone, so that damage to one leaves the others readable. */
export function* moleculeElements(text: string): Generator<XmlElement | { error: string }> {
  for (const piece of pieces(text)) {
    try {
      yield "error" in piece ? piece : (parseXml(piece.xml).children[0] ?? { error: EMPTY_DRAWING });
    } catch (error) {
      if (!(error instanceof ChemistryError)) throw error;
      yield { error: error.message };
    }
  }
}

function pieces(text: string): Piece[] {
  const found: Piece[] = [];
  /** The molecules that are open, each with the finished ones inside it that are no S-groups. */
  let open: { start: number; isGroup: boolean; inner: Piece[] }[] = [];
  let skipping: string | undefined;
  let documentStart: number | undefined;
  let rootOpen = false;
  let afterEmptyTag = false;

  // What looked like the children of a molecule that never ends are its neighbours.
  function abandonOpen(): boolean {
    const abandoned = open.length > 0;
    for (const [depth, { isGroup, inner }] of open.entries()) {
      if (depth === 0 || !isGroup) found.push({ error: "The XML is damaged: the molecule has no closing tag." });
      for (const piece of inner) found.push(piece);
    }
    open = [];
    return abandoned;
  }

  for (const { name, closes, opens, start, end } of landmarks(text)) {
    if (name === "cml" || name === "MDocument" || name === "MChemicalStruct") {
      abandonOpen();
      skipping = undefined;
      afterEmptyTag = false;
      if (name === "cml") rootOpen = !closes;
      if (name !== "MDocument") continue;
      if (opens) documentStart = found.length;
      if (closes && documentStart === found.length) found.push({ error: EMPTY_DRAWING });
    } else if (skipping) {
      if (name === skipping && !opens) skipping = undefined;
    } else if (name !== "molecule") {
      if (!opens) continue;
      if (name === "Rgroup") found.pop();
      found.push({ error: name === "Rgroup" ? MARKUSH : REACTION });
      if (!closes) skipping = name;
    } else {
      if (opens) open.push({ start, isGroup: /\srole\s*=/.test(text.slice(start, end)), inner: [] });
      if (!closes) continue;
      const molecule = open.pop();
      // Damage that made the opening tag look self-closing has already been counted as a record.
      if (!molecule && afterEmptyTag) found.pop();
      afterEmptyTag = opens && open.length === 0;
      const piece = molecule
        ? { xml: text.slice(molecule.start, end) }
        : { error: "The XML is damaged: the molecule has no opening tag." };
      if (open.length === 0) found.push(piece);
      else if (!molecule?.isGroup) open.at(-1)?.inner.push(piece);
    }
  }
  if (!abandonOpen() && rootOpen) found.push({ error: "The file is cut short: it has no closing </cml> tag." });
  return found.length > 0 ? found : [{ error: EMPTY_DRAWING }];
}

interface Landmark {
  name: string;
  opens: boolean;
  closes: boolean;
  start: number;
  end: number;
}

function* landmarks(text: string): Generator<Landmark> {
  const pattern = new RegExp(LANDMARK);
  const unending = new Set<string>();
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [whole, slash, name] = match;
    if (name === undefined) {
      const end = unending.has(whole) ? -1 : text.indexOf(whole === "<!--" ? "-->" : "]]>", pattern.lastIndex);
      if (end < 0) unending.add(whole);
      else pattern.lastIndex = end;
      continue;
    }
    TAG_REST.lastIndex = pattern.lastIndex;
    const rest = TAG_REST.exec(text)?.[0] ?? "";
    const end = pattern.lastIndex + rest.length;
    yield { name, opens: !slash, closes: !!slash || rest.endsWith("/>"), start: match.index, end };
  }
}
