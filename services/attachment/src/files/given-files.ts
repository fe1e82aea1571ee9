import { type Limits, type PartOf, quote, Refusal, requireWithin, type Routes } from "@retort/contracts";
import { lookup } from "mime-types";

type Given = NonNullable<PartOf<Routes["attach"], "body">["files"]>[number];

export interface GivenFile {
  fileName: string;
  mimeType: string;
  bytes: Buffer;
}

/** `Buffer.from` skips what is not base64, and would store a damaged file without a word. */
function fromBase64(text: string, name: string): Buffer {
  const digits = text.replace(/^data:[^,]{0,200};base64,/, "").replace(/\s+/g, "");
  const length = digits.length - (digits.endsWith("==") ? 2 : digits.endsWith("=") ? 1 : 0);
  const stray = digits.slice(0, length).search(/[^\w+/-]/);
  if (stray < 0 && length % 4 !== 1) return Buffer.from(digits, "base64");
  const why = stray < 0 ? "it is cut short" : `it holds ${quote(digits.charAt(stray))}`;
  throw new Refusal("INVALID_BODY", `${name}.contentBase64 is not base64: ${why}. Send text as content.`);
}

function bytesOf({ content, contentBase64 }: Given, name: string): Buffer {
  if (content && contentBase64)
    throw new Refusal("INVALID_BODY", `${name} has both content and contentBase64. Give one.`);
  if (contentBase64) return fromBase64(contentBase64, name);
  const text = content ?? contentBase64;
  if (typeof text === "string") return Buffer.from(text);
  throw new Refusal("INVALID_BODY", `${name} needs content or contentBase64.`);
}

/** The caller's type is a hint, and later a header, so it counts only where it is a plain media type. */
function mimeTypeOf({ mimeType, fileName }: Given): string {
  const plain = /^\s*([\w.+-]+\/[\w.+-]+)\s*(;|$)/.exec(mimeType ?? "")?.[1]?.toLowerCase();
  return plain ?? (lookup(fileName) || "application/octet-stream");
}

export function readGivenFiles(given: Given[], limits: Limits): GivenFile[] {
  const files = given.map((file, index) => ({
    fileName: file.fileName,
    mimeType: mimeTypeOf(file),
    bytes: bytesOf(file, `files[${index}]`),
  }));
  requireWithin(
    limits,
    "fileBytes",
    files.reduce((sum, { bytes }) => sum + bytes.length, 0),
    "The size of the files",
  );
  return files;
}
