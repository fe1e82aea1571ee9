import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type iconvLite from "iconv-lite";
import { FileError, quoted } from "./errors.js";

const SIGNATURES: readonly (readonly [start: string, encoding: string])[] = [
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

const BINARY_KINDS: readonly (readonly [start: string, kind: string])[] = [
  ["PK\x03\x04", "a zip archive"],
  ["\x1f\x8b", "gzipped"],
  ["%PDF-", "a PDF document"],
  ["\x89PNG", "a picture"],
  ["\xff\xd8\xff", "a picture"],
  ["VjCD0100", "a binary ChemDraw file (save it as CDXML or SDF)"],
  ["\xd0\xcf\x11\xe0", "an old or password-protected Office document"],
];

const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/;

/** Byte patterns that Western text in windows-1252 does not have, and other code pages do. */
const NOT_WESTERN = new RegExp(
  [
    /[\x81\x8d\x8f\x90\x9d]/, // unassigned
    /[\xc0-\xff]{3}(?<![äöüßÄÖÜåæøÅÆØéèêàçñõãðþ]{3})/, // Cyrillic, Greek, Hebrew and Arabic words
    /(?:[\x81-\x83\x88-\x8c\x8e\x9a-\x9f\xc0-\xcf][\x80-\x83\x86-\x8c\xa1-\xa9\xb8-\xbf]){2}|(?:\x83[\x40-\x96]){2}/, // East Asian pairs
    /[A-Za-z][\x82\x84\x87\x88\x8a\x8e\x94\x9f\xa3\xa5\xb3\xb9\xbe\xbf][a-z]{2}/, // Central European, Mac and DOS letters
  ]
    .map((pattern) => pattern.source)
    .join("|"),
);

/**
 * The text of a file or request body. In order: a byte-order mark, the given encoding, UTF-16 by its zero bytes,
 * valid UTF-8, an XML declaration, windows-1252.
 */
export function decodeText(bytes: Uint8Array, options: { encoding?: string } = {}): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const head = buffer.toString("latin1", 0, 1024);
  const binary = BINARY_KINDS.find(([start]) => head.startsWith(start));
  if (binary) throw new FileError(`The file is ${binary[1]}, not text.`);

  const marked = SIGNATURES.find(([start]) => head.startsWith(start))?.[1];
  const encoding = marked ?? options.encoding ?? unmarkedUtf16(head) ?? eightBitEncoding(buffer, head);
  const text = withoutPadding(decodeAs(buffer, encoding));
  if (text.includes("\0")) {
    const line = lineAt(text, text.indexOf("\0"));
    throw new FileError(`The file is binary, not text: line ${line} holds a zero byte. Save it as UTF-8 text.`);
  }
  return text;
}

function unmarkedUtf16(head: string): string | undefined {
  let even = 0;
  let odd = 0;
  for (let index = 0; index + 1 < head.length; index += 2) {
    if (head[index] === "\0") even++;
    if (head[index + 1] === "\0") odd++;
  }
  if (Math.abs(even - odd) * 8 <= head.length) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function eightBitEncoding(buffer: Buffer, head: string): string {
  // Before the declaration: an editor that saves as UTF-8 leaves it as it was, and other text is not UTF-8 by chance.
  if (isUtf8(buffer)) return "utf-8";
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']/.exec(head)?.[1];
  if (declared && !/^(utf|ucs|unicode|(us-)?ascii|iso-?8859-1$|latin-?1$)/i.test(declared)) return declared;

  const raw = buffer.toString("latin1");
  if (raw.includes("\0")) return "latin1";
  const foreign = NOT_WESTERN.exec(raw);
  const mixed = UTF8_CHARACTER.exec(raw.replace(/[\xc4-\xdf][\x85\x91-\x94\x96\x97\xa0\xab\xae\xbb](?<!\xce.)/g, "??"));
  const doubt = foreign ?? mixed;
  if (!doubt) return "windows-1252";
  const sample = iconv().decode(buffer.subarray(Math.max(0, doubt.index - 10), doubt.index + 20), "windows-1252");
  throw new FileError(
    `The text's encoding is unclear: it is not valid UTF-8, and as windows-1252 line ${lineAt(raw, doubt.index)} ` +
      `would read ${quoted(sample)}. Save it as UTF-8, or give the option "encoding", such as windows-1250, ` +
      `windows-1251, windows-1252, macintosh, shift_jis or gbk.`,
  );
}

function decodeAs(buffer: Buffer, encoding: string): string {
  const name = encoding.toLowerCase().replace(/[^a-z0-9]/g, "");
  if (name === "utf8" && isUtf8(buffer)) return buffer.toString("utf8");
  const codecs = iconv();
  if (!codecs.encodingExists(name) || ["base64", "hex"].includes(name)) {
    throw new FileError(`The encoding ${quoted(encoding)} is unknown. Use a name such as utf-8 or windows-1252.`);
  }
  const text = codecs.decode(buffer, name);
  const isUtf16 = /^(utf16|ucs2)/.test(name);
  const fault = isUtf16 ? utf16Fault(text, buffer.length) : text.indexOf("\ufffd");
  if (fault < 0) return text;
  throw new FileError(
    `Line ${lineAt(text, fault)} is not valid ${encoding}: the file is damaged or mixes encodings. Save it again as UTF-8.`,
  );
}

function utf16Fault(text: string, byteLength: number): number {
  return byteLength % 2 === 1 ? text.length : text.search(/\p{Surrogate}/u);
}

/** Drops byte-order marks (some programs add a second), and the end-of-file mark and zero padding of DOS programs. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0" || text[end - 1] === "\x1a") end--;
  return text.slice(0, end).replace(/^\ufeff+/, "");
}

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** Loaded on first use: nearly all text is UTF-8, and every service imports this module. */
function iconv(): typeof iconvLite {
  return createRequire(import.meta.url)("iconv-lite") as typeof iconvLite;
}
