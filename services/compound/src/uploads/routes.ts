import { describeLimit, type Limits, Refusal, requireWithin, routes } from "@retort/contracts";
import { decodeText, FileError, FileTooLarge, unpack } from "@retort/records/text";
import { json, redirect, type ServiceContext } from "@retort/service";
import { formattedSource, readFormat, refusing, type Structures } from "../structures/structures.js";
import { openUploadCache } from "./cache.js";

type Contents = Awaited<ReturnType<Structures["readFile"]>>;

async function toText(given: string | Buffer, limits: Limits): Promise<string> {
  requireWithin(limits, "uploadBytes", Buffer.byteLength(given), "The size of structures");
  try {
    return typeof given === "string" ? given : decodeText(await unpack(given, limits.uploadBytes));
  } catch (error) {
    if (error instanceof FileTooLarge)
      throw new Refusal("TOO_LARGE", `${error.message} ${describeLimit(limits, "uploadBytes")}`);
    throw error instanceof FileError ? new Refusal("INVALID_FILE", `structures: ${error.message}`) : error;
  }
}

export async function serveUploads(
  { serve, db, settings: { limits } }: ServiceContext<"compound">,
  structures: Structures,
): Promise<void> {
  const cache = await openUploadCache<Contents>(db, limits);

  serve(routes.upload, async ({ body }) => {
    const text = await toText(body.structures, limits);
    const contents = await structures
      .readFile(text, { maxRecords: limits.uploadStructures })
      .catch(refusing("INVALID_FILE", "structures"));
    if (contents.structures.length === 0) {
      const [first] = contents.errors;
      const why = first ? `Record ${first.record}: ${first.message}` : "It is empty.";
      throw new Refusal("INVALID_STRUCTURE", `structures holds no molecule that can be read. ${why}`);
    }
    const url = `/new/compound/?cache=${await cache.put(contents)}`;
    return typeof body.structures === "string" ? { url } : json({ url }).with(redirect(url).headers, 302);
  });

  serve(routes.getUpload, async ({ params, query }) => {
    const format = readFormat(query.format);
    const contents = await cache.get(params.cache);
    if (!contents)
      throw new Refusal("NOT_FOUND", "There is no such upload. An upload lasts five minutes; send the file again.");
    const converted = await structures.convert(
      contents.structures.map(({ source }) => source),
      format,
    );
    return {
      errors: contents.errors,
      structures: contents.structures.map(({ name, properties }, index) => ({
        ...formattedSource(converted[index]),
        name,
        properties: Object.fromEntries(properties.map((property) => [property.name, property.value])),
      })),
    };
  });
}
