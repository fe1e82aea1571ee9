import { splitStructures } from "@retort/chem/files";
import { idNameRank } from "./columns/names.js";
import { isExportHeader } from "./export/columns.js";
import { addCell, type Column, emptyColumn, nameDispenser, type Table, tidyName, trimmed } from "./table.js";
import { beyondLimit, FileError } from "./text/errors.js";

/** Reads an SD, MRV, CML or CDXML file as a table with a column for each property, and one for the records' titles. */
export async function readStructureTable(text: string, format: string, maxRows: number): Promise<Table> {
  const structures = await splitStructures(text).catch((error: unknown) => {
    const isFilesFault = error instanceof Error && error.name === "ChemistryError";
    throw isFilesFault ? new FileError(error.message) : error;
  });
  if (structures.length > maxRows) throw beyondLimit(`${maxRows} records`);

  const fields = new Map<string, Column>();
  const titles = emptyColumn("title", "title");
  const records = structures.map((structure, row) => {
    if ("error" in structure) return { record: structure.record, error: structure.error };
    const title = trimmed(structure.name ?? "");
    if (title !== "") addCell(titles, row, title);
    const unique = nameDispenser();
    for (const property of structure.properties) {
      const name = unique(tidyName(property.name) || "unnamed field");
      const column = fields.get(name) ?? emptyColumn(name, "header");
      fields.set(name, column);
      if (trimmed(property.value) !== "") addCell(column, row, property.value);
    }
    return { record: structure.record, source: structure.source };
  });

  const columns = [...fields.values()];
  const isOwnExport = isExportHeader([...fields.keys()]);
  if (!isOwnExport && titles.values.length > 0 && !columns.some((column) => repeatsTitles(column, titles))) {
    while (fields.has(titles.name)) titles.name = `record ${titles.name}`;
    columns.unshift(titles);
  }
  return { format, unit: "record", isOwnExport, hasStructures: true, records, columns, notes: [] };
}

function repeatsTitles(column: Column, titles: Column): boolean {
  return (
    idNameRank(column.name) !== undefined &&
    titles.values.every(
      (title, index) => column.rows[index] === titles.rows[index] && trimmed(String(column.values[index])) === title,
    )
  );
}
