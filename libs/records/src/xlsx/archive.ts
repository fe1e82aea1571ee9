import { crc32 } from "node:zlib";
import { SaxesParser } from "saxes";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { causeOf, FileError, tooManyBytes } from "../text/errors.js";

/** Markup makes a sheet several times larger than the same table as CSV. */
const MARKUP_ALLOWANCE = 4;
const MAX_DEPTH = 64;

/** Element and attribute names come without their namespace prefix, which differs between programs. */
interface XmlVisitor {
  open?: (name: string, attributes: Record<string, string>) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

export interface Archive {
  has: (path: string) => boolean;
  /** Streams one XML part through the visitor. */
  visit: (path: string, visitor: XmlVisitor) => Promise<void>;
}

export function damaged(cause: string): FileError {
  return new FileError(`The XLSX file is damaged or cut short (${cause}). Open it in a spreadsheet and save it again.`);
}

export async function openArchive(bytes: Uint8Array, maxBytes: number): Promise<Archive> {
  const entries = new Map<string, Entry>();
  const zip = await blamingFile(async () => {
    const opened = await fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
    for await (const entry of opened.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
    return opened;
  });
  let allowance = maxBytes * MARKUP_ALLOWANCE;
  return {
    has: (path) => entries.has(path.toLowerCase()),
    visit: async (path, visitor) => {
      const entry = entries.get(path.toLowerCase());
      if (!entry) throw damaged(`${path} is missing`);
      // yauzl fails an entry that inflates past its declared size, so a bomb is refused before it is unpacked.
      allowance -= entry.uncompressedSize;
      if (allowance < 0) throw tooManyBytes(maxBytes);
      await blamingFile(() => parseEntry(zip, entry, visitor));
    },
  };
}

async function blamingFile<Result>(read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof FileError ? error : damaged(causeOf(error));
  }
}

async function parseEntry(zip: ZipFile, entry: Entry, visitor: XmlVisitor): Promise<void> {
  const parser = new SaxesParser();
  let depth = 0;
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw damaged("its elements are nested too deeply");
    for (const key in attributes) if (key.includes(":")) attributes[localName(key)] ??= attributes[key] ?? "";
    visitor.open?.(localName(name), attributes);
  });
  parser.on("closetag", ({ name }) => {
    depth--;
    visitor.close?.(localName(name));
  });
  if (visitor.text) {
    parser.on("text", visitor.text);
    parser.on("cdata", visitor.text);
  }

  const decoder = new TextDecoder("utf-8", { fatal: true });
  let checksum = 0;
  for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
    checksum = crc32(chunk, checksum);
    parser.write(decoder.decode(chunk, { stream: true }));
  }
  if (checksum !== entry.crc32) throw damaged(`${entry.fileName} fails its checksum`);
  parser.close();
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
