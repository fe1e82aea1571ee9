import type { Format } from "@retort/chem";
import { LRUCache } from "lru-cache";
import type { CompoundDocument } from "../compounds/view.js";
import { formattedSource, type Structures } from "./structures.js";

/** Gives, for each compound, the JSON members `source` and perhaps `formattedSourceError`, ready to be put into a row. */
export type Render = (views: readonly CompoundDocument[], format: Format) => Promise<string[]>;

const CACHE_BYTES = 48 * 1024 * 1024;

function members(value: object): string {
  return JSON.stringify(value).slice(1, -1);
}

export function createRenderer(structures: Structures): Render {
  // A position names one commit, and so one structure, for good: nothing here is ever stale.
  const rendered = new LRUCache<string, string>({ maxSize: CACHE_BYTES, sizeCalculation: (text) => text.length + 100 });

  return async (views, format) => {
    const keyOf = ({ structureAt }: CompoundDocument): string => `${structureAt} ${format.key}`;
    const texts = views.map((view) =>
      format.key === "smiles" && view.derived?.smiles
        ? `"source":${JSON.stringify(view.derived.smiles)}`
        : rendered.get(keyOf(view)),
    );
    const missing = views.flatMap((view, index) => (texts[index] === undefined ? { view, index } : []));
    if (missing.length === 0) return texts as string[];
    const outcomes = await structures.convert(
      missing.map(({ view }) => view.source),
      format,
    );
    missing.forEach(({ view, index }, at) => {
      texts[index] = members(formattedSource(outcomes[at]));
      if (outcomes[at]?.ok) rendered.set(keyOf(view), texts[index]);
    });
    return texts as string[];
  };
}
