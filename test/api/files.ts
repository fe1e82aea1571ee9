import ExcelJS from "exceljs";
import { form } from "../support/client.js";
import { awaitImport, type Lab } from "../support/lab.js";

type Contents = string | Uint8Array;
type Fields = Parameters<typeof form>[0];

/** The file's name says nothing of its format, which the hub must find by content. */
export function sendFile(lab: Lab, contents: Contents, fields: Fields = {}) {
  const file = new File([contents], "compounds");
  return lab.chemist.try.post("/api/import/file", form({ file, project_key: lab.project_key, ...fields }));
}

export async function importFile(lab: Lab, contents: Contents, fields: Fields = {}) {
  const { status, text, body } = await sendFile(lab, contents, fields);
  if (status !== 200) throw new Error(`The file was answered with ${status}: ${text}`);
  return awaitImport(lab.chemist, body);
}

export async function writeWorkbook(sheets: Record<string, unknown[][]>) {
  const workbook = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) workbook.addWorksheet(name).addRows(rows);
  return Buffer.from(await workbook.xlsx.writeBuffer());
}

/** The first sheet's rows, each keyed by the header. A formula would come as an object. */
export async function readWorkbook(bytes: Buffer) {
  const [sheet] = (await new ExcelJS.Workbook().xlsx.load(bytes)).worksheets;
  const [header, ...rows] = sheet.getSheetValues().slice(1) as unknown[][];
  return rows.map((row) => Object.fromEntries(header.flatMap((name, at) => [[name, row[at]]])));
}
