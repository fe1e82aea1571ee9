import { posix } from "node:path";
import { decodeCharacters } from "../export/escaping.js";
import { FileError } from "../text/errors.js";
import { type Archive, damaged } from "./archive.js";
import { type NumberFormat, numberFormat } from "./number-formats.js";

export interface Sheet {
  name: string;
  path: string;
  isHidden: boolean;
}

export interface Workbook {
  sheets: Sheet[];
  strings: string[];
  /** By the index of a cell's style. */
  formats: (NumberFormat | undefined)[];
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const path = targetOf(await readRelations(archive, ""), "officeDocument");
  if (path === undefined || !/(workbook[^/]*|^xl\/.*)\.xml$/i.test(path)) {
    throw new FileError(
      "The file is a zip archive, but not an XLSX workbook. Send the file inside it, or save it as XLSX or CSV.",
    );
  }
  const relations = await readRelations(archive, path);
  const sheets: Sheet[] = [];
  let uses1904 = false;
  await archive.visit(path, {
    open(element, { name = "", id = "", state = "visible", date1904 }) {
      if (element === "workbookPr" && date1904 !== undefined) uses1904 = date1904 === "1" || date1904 === "true";
      if (element !== "sheet") return;
      const relation = relations.get(id);
      if (!relation) throw damaged(`the sheet ${name} is missing`);
      if (relation.type === "worksheet")
        sheets.push({ name: decodeCharacters(name), path: relation.target, isHidden: state !== "visible" });
    },
  });
  const strings = targetOf(relations, "sharedStrings");
  const styles = targetOf(relations, "styles");
  return {
    sheets,
    strings: strings !== undefined && archive.has(strings) ? await readStrings(archive, strings) : [],
    formats: styles === undefined ? [] : await readFormats(archive, styles, uses1904),
  };
}

type Relations = Map<string, { type: string; target: string }>;

async function readRelations(archive: Archive, part: string): Promise<Relations> {
  const folder = posix.dirname(part);
  const path = posix.join(folder, "_rels", `${posix.basename(part)}.rels`);
  const relations: Relations = new Map();
  if (!archive.has(path)) return relations;
  await archive.visit(path, {
    open(element, { Id = "", Type = "", Target = "" }) {
      const target = posix.resolve("/", folder, Target).slice(1);
      if (element === "Relationship") relations.set(Id, { type: posix.basename(Type), target });
    },
  });
  return relations;
}

function targetOf(relations: Relations, type: string): string | undefined {
  return [...relations.values()].find((relation) => relation.type === type)?.target;
}

async function readStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const collector = textCollector();
  await archive.visit(path, {
    open: collector.open,
    text: collector.text,
    close(element) {
      collector.close(element);
      if (element === "si") strings.push(collector.take() ?? "");
    },
  });
  return strings;
}

interface TextCollector {
  open: (element: string) => void;
  text: (text: string) => void;
  close: (element: string) => void;
  /** The text since the last call, or undefined if there was no element to hold any. */
  take: () => string | undefined;
}

/** Joins the runs of a value or of rich text, leaving out phonetic guides. */
export function textCollector(): TextCollector {
  let collected: string | undefined;
  let isInText = false;
  let isInGuide = false;
  return {
    open(element) {
      if (element === "rPh") isInGuide = true;
      isInText = (element === "t" || element === "v") && !isInGuide;
      if (isInText) collected ??= "";
    },
    text(text) {
      if (isInText) collected = (collected ?? "") + text;
    },
    close(element) {
      if (element === "rPh") isInGuide = false;
      isInText = false;
    },
    take() {
      const text = collected;
      collected = undefined;
      return text && decodeCharacters(text);
    },
  };
}

async function readFormats(archive: Archive, path: string, uses1904: boolean): Promise<Workbook["formats"]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = "";
  await archive.visit(path, {
    open(element, { numFmtId = "0", formatCode = "" }) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(element)) section = element;
      if (element === "numFmt" && section === "numFmts") codes.set(Number(numFmtId), formatCode);
      if (element === "xf" && section === "cellXfs") ids.push(Number(numFmtId));
    },
  });
  return ids.map((id) => numberFormat(id, codes.get(id), uses1904));
}
