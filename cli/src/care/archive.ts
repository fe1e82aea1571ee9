// A backup file: gzip around a row of BSON documents, each after one byte that says what it is.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type { ServiceName } from "@retort/contracts";
import { SetupError } from "@retort/local-infra";
import { BSON, type IndexDescription } from "mongodb";

interface Contents {
  header: { magic: string; format: number; taken: Date };
  /** The documents after it are this collection's. */
  collection: { service: ServiceName; name: string; indexes: IndexDescription[] };
  document: BSON.Document;
  end: { documents: number };
}

const KINDS = ["header", "collection", "document", "end"] as const;
const MAX_BYTES = 17 * 1024 * 1024;
export const MAGIC = "Retort backup";

export type Part = { [Kind in keyof Contents]: { kind: Kind; content: Contents[Kind]; bytes: number } }[keyof Contents];

export function frame<Kind extends keyof Contents>(kind: Kind, content: Contents[Kind] | Uint8Array): Buffer {
  return Buffer.concat([
    Buffer.of(KINDS.indexOf(kind)),
    content instanceof Uint8Array ? content : BSON.serialize(content),
  ]);
}

async function* split(pieces: AsyncIterable<Buffer>): AsyncGenerator<Part> {
  let rest = Buffer.alloc(0);
  for await (const piece of pieces) {
    rest = Buffer.concat([rest, piece]);
    while (rest.length >= 5) {
      const [kind, bytes] = [KINDS[rest.readUInt8()], rest.readUInt32LE(1)];
      if (!kind || bytes > MAX_BYTES) throw new Error("it has a part of an unknown kind");
      if (rest.length <= bytes) break;
      // Numbers keep their BSON types.
      const content = BSON.deserialize(rest.subarray(1, 1 + bytes), { promoteValues: kind !== "document" });
      yield { kind, content, bytes } as Part;
      rest = rest.subarray(1 + bytes);
    }
  }
}

/** Throws unless the file is a whole backup, which it knows for sure only at the end. */
export async function* readArchive(file: string): AsyncGenerator<Part> {
  let [begun, ended, documents] = [false, false, 0];
  try {
    const unpacked = pipeline(createReadStream(file), createGunzip({ chunkSize: 1024 * 1024 }), () => undefined);
    for await (const part of split(unpacked)) {
      begun ||= part.kind === "header" && part.content.magic === MAGIC;
      if (!begun) throw new Error("it does not begin like one");
      if (part.kind === "document") documents++;
      ended = part.kind === "end" && part.content.documents === documents;
      yield part;
    }
    if (!ended) throw new Error("it ends early");
  } catch (error) {
    throw new SetupError(`${file} cannot be read as a backup: ${(error as Error).message}.`);
  }
}
