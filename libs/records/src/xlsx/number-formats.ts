import type { Value } from "../reading.js";

/** Turns a stored number into the value that the sheet's user sees in it. */
export type NumberFormat = (number: number) => Value;

const DAY = 86_400_000;

export function numberFormat(id: number, code: string | undefined, uses1904: boolean): NumberFormat | undefined {
  const date: NumberFormat = (serial) => isoDate(serial, uses1904);
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return clockTime;
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? date : undefined;
  }
  if (code.length > 255) return undefined;
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  if (/[dy]/i.test(symbols)) return date;
  if (/[hs]/i.test(symbols)) return clockTime;
  return /m/i.test(symbols) ? date : paddedCode(code);
}

/** Formats such as 00000 and "CPD-"0000 show a number as an ID. */
function paddedCode(code: string): NumberFormat | undefined {
  const [, prefix = "", zeros] = /^((?:"[^"]*"|\\.|-)*)(0{2,})$/.exec(code) ?? [];
  if (zeros === undefined) return undefined;
  const label = prefix.replace(/\\(.)|"/g, "$1");
  return (number) =>
    Number.isSafeInteger(number) && number >= 0 ? label + String(number).padStart(zeros.length, "0") : number;
}

function isoDate(serial: number, uses1904: boolean): Value {
  if (serial < 0 || serial > 2_957_000) return serial;
  // The 1900 system counts a 29 February 1900 that never was.
  const epoch = uses1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 60 ? 31 : 30);
  const moment = new Date(epoch + Math.round((serial * DAY) / 1000) * 1000);
  return moment.toISOString().slice(0, 19).replace("T00:00:00", "");
}

function clockTime(days: number): Value {
  if (days < 0) return days;
  const seconds = Math.round((days * DAY) / 1000);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}
