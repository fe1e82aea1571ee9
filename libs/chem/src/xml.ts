import { SaxesParser } from "saxes";
import { ChemistryError } from "./outcome.js";

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
}

export type XmlAttributes = Record<string, string | number | undefined>;

const MAX_DEPTH = 100;

/** Entities that a DOCTYPE declares are never expanded or fetched: using one is an error. */
export function parseXml(text: string): XmlElement {
  const document: XmlElement = { name: "", attributes: {}, children: [], text: "" };
  const open = [document];
  const parser = new SaxesParser();
  const addText = (piece: string): void => {
    (open.at(-1) ?? document).text += piece;
  };
  parser.on("error", ({ message }) => {
    throw new ChemistryError(
      `The XML is not well formed: ${message.replace(/^(\d+):(\d+): /, "line $1, column $2: ")}`,
    );
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > MAX_DEPTH) throw new ChemistryError(`The XML is nested more than ${MAX_DEPTH} levels deep.`);
    const element: XmlElement = { name: name.slice(name.indexOf(":") + 1), attributes, children: [], text: "" };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => void open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(text.trim()).close();
  return document;
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

export function childNamed(parent: XmlElement, name: string): XmlElement | undefined {
  return parent.children.find((child) => child.name === name);
}

/** The outermost elements with that name, at any depth. */
export function descendantsNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.flatMap((child) => (child.name === name ? [child] : descendantsNamed(child, name)));
}

/** Writes an element around content that is already XML. Undefined attributes are left out. */
export function tag(name: string, attributes: XmlAttributes = {}, content = ""): string {
  let start = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) start += ` ${key}="${typeof value === "number" ? value : escapeXml(value)}"`;
  }
  return content ? `${start}>${content}</${name}>` : `${start}/>`;
}

export function serialise({ name, attributes, children, text }: XmlElement): string {
  const plain = Object.fromEntries(Object.entries(attributes).filter(([key]) => !/:|^xmlns$/.test(key)));
  return tag(name, plain, children.length > 0 ? children.map(serialise).join("") : escapeXml(text));
}

/** The result is ASCII, so it is right in whatever encoding it is saved. Characters that XML forbids become spaces. */
export function escapeXml(text: string): string {
  return text.replace(/[^ !#-%'-;=?-~]/gu, (character) => {
    const named = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" }[character];
    const allowed = /[\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(character);
    return named ?? (allowed ? `&#${character.codePointAt(0) ?? 32};` : " ");
  });
}
