const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const MEDIA = "application/vnd.openxmlformats";

/** Both styles have the Text format (49), so that a cell stays text even after someone edits it. */
export const TEXT_STYLE = 1;
export const BOLD_STYLE = 2;

export const SHEET_PATH = "xl/worksheets/sheet1.xml";

export const SHEET_START = `${PROLOG}<worksheet xmlns="${MAIN}">
<sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>
</sheetView></sheetViews>
<sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/>
<sheetData>`;

export const SHEET_END = "</sheetData></worksheet>";

const CONTENT_TYPES = `${PROLOG}<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="${MEDIA}-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="${MEDIA}-officedocument.spreadsheetml.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${MEDIA}-officedocument.spreadsheetml.styles+xml"/>
<Override PartName="/${SHEET_PATH}" ContentType="${MEDIA}-officedocument.spreadsheetml.worksheet+xml"/>
</Types>`;

const WORKBOOK = `${PROLOG}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">
<bookViews><workbookView/></bookViews>
<sheets><sheet name="Compounds" sheetId="1" r:id="rId1"/></sheets>
</workbook>`;

const STYLES = `${PROLOG}<styleSheet xmlns="${MAIN}">
<fonts count="2">
<font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font>
</fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

function relationships(targets: Record<string, string>): string {
  const entries = Object.entries(targets).map(
    ([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `${PROLOG}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries.join("")}</Relationships>`;
}

/** Every part of the workbook but its one sheet. */
export const FIXED_PARTS = new Map([
  ["[Content_Types].xml", CONTENT_TYPES],
  ["_rels/.rels", relationships({ officeDocument: "xl/workbook.xml" })],
  ["xl/workbook.xml", WORKBOOK],
  ["xl/_rels/workbook.xml.rels", relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" })],
  ["xl/styles.xml", STYLES],
]);
