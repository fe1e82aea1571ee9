import { describeLimit, type Limits, Refusal, requireWithin, routes } from "@retort/contracts";
import { decodeText, FileError, FileTooLarge, unpack } from "@retort/records/text";
import { json, redirect, type ServiceContext } from "@retort/service";
import { formattedSource, readFormat, refusing, type Structures } from "../structures/structures.js";
import { openUploadCache } from "./cache.js";

type Contents = Awaited<ReturnType<Structures["readFile"]>>;

/** What may wait its turn, whether or not its sender still does. Each upload counts for a little more than its size. */
const QUEUE_BYTES = 64 * 1024 * 1024;
const PLACE_BYTES = 256 * 1024;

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

  async function store(given: string | Buffer): Promise<string> {
    const text = await toText(given, limits);
    const contents = await structures
      .readFile(text, { maxRecords: limits.uploadStructures })
      .catch(refusing("INVALID_FILE", "structures"));
    if (contents.structures.length === 0) {
      const [first] = contents.errors;
      const why = first ? `Record ${first.record}: ${first.message}` : "It is empty.";
      throw new Refusal("INVALID_STRUCTURE", `structures holds no molecule that can be read. ${why}`);
    }
    return cache.put(contents);
  }

  // One at a time: a small file can unpack to a large one, and the cache's limit is checked before it is added to.
  let queue: Promise<unknown> = Promise.resolve();
  let queuedBytes = 0;
  serve(routes.upload, async ({ body }) => {
    const bytes = body.structures.length + PLACE_BYTES;
    if (queuedBytes > QUEUE_BYTES)
      throw new Refusal("TOO_MANY_REQUESTS", "Too many uploads are waiting to be read. Try again.");
    queuedBytes += bytes;
    const stored = queue.then(() => store(body.structures));
    queue = stored.catch(() => undefined).then(() => (queuedBytes -= bytes));
    const url = `/new/compound/?cache=${await stored}`;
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
        properties: Object.fromEntries(properties.map((property) => [property.name, property.value.trim()])),
      })),
    };
  });
}
