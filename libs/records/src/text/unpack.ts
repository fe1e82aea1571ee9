import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { causeOf, FileError, tooManyBytes } from "./errors.js";

/** The content of a file that may be gzipped. Inflation stops as soon as it passes `maxBytes`. */
export async function unpack(bytes: Uint8Array, maxBytes: number): Promise<Uint8Array> {
  if (bytes.length > maxBytes) throw tooManyBytes(maxBytes);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: maxBytes, chunkSize: 1 << 18 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooManyBytes(maxBytes);
    throw new FileError(`The gzip file is damaged or cut short (${causeOf(error)}). Compress or copy it again.`);
  }
}
