import { Busboy } from "@fastify/busboy";
import { Refusal } from "@retort/contracts";

export interface Part {
  name: string;
  bytes: Buffer;
}

const MAX_PARTS = 300;

export function splitMultipart(body: Buffer, contentType: string): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    const refuse = (why: string): void =>
      reject(new Refusal("INVALID_BODY", `The multipart form cannot be read: ${why}.`));
    const onError = (error: unknown): void => refuse((error as Error).message);
    const parts: { name: string; pieces: Buffer[] }[] = [];
    try {
      const headers = { "content-type": contentType };
      const parser = new Busboy({ headers, isPartAFile: () => true, limits: { parts: MAX_PARTS } });
      parser.on("file", (name, stream) => {
        const pieces: Buffer[] = [];
        parts.push({ name, pieces });
        stream.on("data", (piece: Buffer) => pieces.push(piece)).on("error", onError);
      });
      parser.on("partsLimit", () => refuse(`it has more than ${MAX_PARTS} parts`));
      parser.on("finish", () => resolve(parts.map(({ name, pieces }) => ({ name, bytes: Buffer.concat(pieces) }))));
      parser.on("error", onError).end(body);
    } catch (error) {
      onError(error);
    }
  });
}
