export type DecimalMark = "." | ",";

/** The number that a text is when each mark is taken as the decimal mark. "1,234" has two readings. */
export interface Numeral {
  ".": number | undefined;
  ",": number | undefined;
}

const POINT = /^[+-]?(?:(?:0|[1-9]\d*|[1-9]\d{0,2}([, '])\d{3}(?:\1\d{3})*)(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const COMMA = /^[+-]?(?:0|[1-9]\d*|[1-9]\d{0,2}([. '])\d{3}(?:\1\d{3})*)(?:,\d+)?(?:[eE][+-]?\d+)?$/;

/** Undefined for a text that is no number, or that would lose something as one: leading zeros, or digits. */
export function readNumeral(text: string): Numeral | undefined {
  if (text.length > 64 || !/^[-+−.\d－０-９]/.test(text)) return undefined;
  // A plain space groups thousands only before a decimal mark: "12 345" may as well be two numbers.
  if (text.includes(" ") && !/[.,]/.test(text)) return undefined;
  const plain = text
    .replace(/[－．０-９]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^−/, "-")
    .replace(/[\u00a0\u202f\u2009]/g, " ")
    .replaceAll("’", "'");
  const point = POINT.test(plain) ? exactNumber(plain.replace(/[, ']/g, "")) : undefined;
  const comma = COMMA.test(plain) ? exactNumber(plain.replace(/[. ']/g, "").replace(",", ".")) : undefined;
  return point === undefined && comma === undefined ? undefined : { ".": point, ",": comma };
}

function exactNumber(digits: string): number | undefined {
  const number = Number(digits);
  if (!Number.isFinite(number)) return undefined;
  if (number === 0) return /^[^eE]*[1-9]/.test(digits) ? undefined : 0;
  const losesDigits = !Number.isSafeInteger(number) && /^[+-]?\d+$/.test(digits) && String(number) !== digits;
  return losesDigits ? undefined : number;
}
