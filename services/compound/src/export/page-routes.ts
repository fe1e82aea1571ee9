import { Readable } from "node:stream";
import { type Caller, type ExportQuery, routes } from "@retort/contracts";
import { Answer, JSON_TYPE, type ServiceContext } from "@retort/service";
import type { CompoundDocument } from "../compounds/view.js";
import type { Stores } from "../stores.js";
import { readFormat } from "../structures/structures.js";
import { BATCH, cutPage, readBatches, readLimit } from "./paging.js";
import { rowWriter, writePublicRow } from "./rows.js";
import type { Select } from "./selection.js";

export function servePages(
  { serve, settings }: ServiceContext<"compound">,
  { views, render }: Stores,
  select: Select,
): void {
  async function answer(caller: Caller, query: ExportQuery, shape: "export" | "public"): Promise<Answer> {
    const format = readFormat(query.format);
    const wanted = readLimit(query, settings.limits);
    const selection = await select(caller, query);
    const { ordinals, total, limit, offset, hasMore, nextCursor } = cutPage(selection, query, wanted);
    const { similarityOf, names } = selection;
    const columns = shape === "export" ? query.columns : undefined;
    const writeRow = rowWriter(names, columns);
    const write = (view: CompoundDocument, source: string): string =>
      shape === "public"
        ? writePublicRow(view, source)
        : writeRow(view, source, similarityOf && { similarity: similarityOf(view.ordinal) });

    async function* pieces(): AsyncGenerator<string> {
      yield '{"compounds":[';
      let separator = "";
      for await (const batch of readBatches(views, { ...selection, ordinals }, columns)) {
        const sources = (columns?.includes("source") ?? true) ? await render(batch, format) : [];
        if (batch.length === 0) continue;
        yield separator + batch.map((view, index) => write(view, sources[index] ?? "")).join(",");
        separator = ",";
      }
      yield `],${JSON.stringify({ total, limit, offset, ...(shape === "export" && { hasMore, nextCursor }) }).slice(1)}`;
    }

    if (ordinals.length > BATCH) return new Answer(Readable.from(pieces(), { objectMode: false }), JSON_TYPE);
    const parts: Buffer[] = [];
    for await (const piece of pieces()) parts.push(Buffer.from(piece));
    return new Answer(Buffer.concat(parts), JSON_TYPE);
  }

  serve(routes.exportCompounds, ({ caller, query }) => answer(caller, query, "export"));
  serve(routes.exportCompoundsByPost, ({ caller, body }) => answer(caller, body, "export"));
  serve(routes.listPublicCompounds, ({ caller, query }) =>
    answer(caller, { ...query, visibility: "public" }, "public"),
  );
}
