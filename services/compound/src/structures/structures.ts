import {
  type Analysis,
  type Chemistry,
  ChemistryError,
  createChemistry,
  type Format,
  type Outcome,
  parseFormat,
  type Priority,
  type QueryFormat,
} from "@retort/chem";
import { DEFAULT_LIMITS, type ErrorCode, LIMITS, quote, Refusal, requireWithin } from "@retort/contracts";
import type { Settings } from "@retort/service";
import { LRUCache } from "lru-cache";

interface PictureOptions {
  highlight?: string;
  queryFormat?: QueryFormat;
  width?: number;
  height?: number;
}

/** Chemistry as this service uses it: with the hub's limits, its error codes, and no structure analysed twice. */
export interface Structures extends Pick<
  Chemistry,
  "readFile" | "substructureQuery" | "moleculeQuery" | "similarityQuery" | "close"
> {
  /** For structures that are being submitted. */
  analyse: (sources: readonly string[]) => Promise<Outcome<Analysis>[]>;
  require: (source: string) => Promise<Analysis>;
  /** For structures that are stored, whatever the limits have since become. */
  rederive: (sources: readonly string[]) => Promise<Outcome<Analysis>[]>;
  convert: (sources: readonly string[], format: Format) => Promise<Outcome<string>[]>;
  depict: (source: string, options: PictureOptions) => Promise<string>;
}

const LIMIT_WORDS = {
  structureAtoms: /atoms, and the limit/,
  structureBytes: /bytes, and the limit/,
  uploadStructures: /limit of [\d,]+ structures/,
};

/** How the structure is written in an exported file. */
export const FILE_FORMATS = { sdf: "mol", table: "cxsmiles:u" };

/** A screenful goes ahead of imports and large exports. */
function priorityOf(sources: readonly string[]): Priority {
  return sources.length <= 50 ? "interactive" : "bulk";
}

/** A line notation is quoted, which shows what a shell or URL-decoding made of it. A whole file would say nothing. */
export function naming(parameter: string, text: string): string {
  return /\n|^\s*</.test(text.trim()) ? parameter : `${parameter} ${quote(text)}`;
}

/** The chemistry library knows its limits only as numbers. */
function withSetting(message: string): string {
  const limit = (Object.keys(LIMIT_WORDS) as (keyof typeof LIMIT_WORDS)[]).find((name) =>
    LIMIT_WORDS[name].test(message),
  );
  return limit ? `${message} The setting is ${LIMITS[limit][0]}.` : message;
}

/** Turns the chemistry library's word that the input is at fault into a refusal. */
export function refusing(code: ErrorCode, parameter: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof ChemistryError ? new Refusal(code, `${parameter}: ${withSetting(error.message)}`) : error;
  };
}

export function readFormat(text = "mrv"): Format {
  try {
    return parseFormat(text);
  } catch (error) {
    return refusing("UNKNOWN_FORMAT", "format")(error);
  }
}

export function formattedSource(outcome: Outcome<string> | undefined): {
  source: string | null;
  formattedSourceError?: string;
} {
  return outcome?.ok ? { source: outcome.value } : { source: null, formattedSourceError: outcome?.error };
}

export function openStructures({ limits, threads }: Settings): Structures {
  const bounds = { maxStructureBytes: limits.structureBytes, maxAtoms: limits.structureAtoms };
  const chemistry = createChemistry({ threads, staysWarm: true, ...bounds });
  // Anyone may upload, so uploads have one worker of their own and can hold up nothing else.
  const uploads = createChemistry({ threads: 1, ...bounds });
  // Its one worker starts only when a stored structure is refused, as after a limit was lowered or on an overloaded machine.
  const lenient = createChemistry({
    threads: 1,
    maxStructureBytes: 1024 * 1024,
    maxAtoms: 10 * DEFAULT_LIMITS.structureAtoms,
    timeLimitMs: 300_000,
  });
  // A structure is analysed to accept it, and a moment later the projection needs the same result.
  const recent = new LRUCache<string, Outcome<Analysis>>({
    maxSize: 8 * 1024 * 1024,
    sizeCalculation: (_outcome, source) => source.length + 1500,
  });

  async function analyse(sources: readonly string[]): Promise<Outcome<Analysis>[]> {
    const known = new Map(sources.map((source) => [source, recent.get(source)]));
    const missing = [...known].flatMap(([source, outcome]) => (outcome ? [] : source));
    const outcomes = missing.length > 0 ? await chemistry.analyse(missing, priorityOf(missing)) : [];
    missing.forEach((source, index) => {
      const outcome = outcomes[index];
      known.set(source, outcome?.ok === false ? { ok: false, error: withSetting(outcome.error) } : outcome);
      if (outcomes[index]?.ok) recent.set(source, outcomes[index]);
    });
    return sources.map((source) => known.get(source) as Outcome<Analysis>);
  }

  async function withSecondTry<Value>(
    sources: readonly string[],
    outcomes: Outcome<Value>[],
    again: (source: string, error: string) => Promise<Outcome<Value>[]> | undefined,
  ): Promise<Outcome<Value>[]> {
    for (const [index, outcome] of outcomes.entries()) {
      if (!outcome.ok) outcomes[index] = (await again(sources[index] ?? "", outcome.error))?.[0] ?? outcome;
    }
    return outcomes;
  }

  return {
    analyse,
    readFile: (text, options) => uploads.readFile(text, options),
    substructureQuery: (text, queryFormat) => chemistry.substructureQuery(text, queryFormat),
    moleculeQuery: (text, queryFormat) => chemistry.moleculeQuery(text, queryFormat),
    similarityQuery: (text, queryFormat) => chemistry.similarityQuery(text, queryFormat),
    async close() {
      await Promise.all([chemistry.close(), uploads.close(), lenient.close()]);
    },
    async require(source) {
      requireWithin(limits, "structureBytes", Buffer.byteLength(source), "The size of source");
      const [outcome] = await analyse([source]);
      if (outcome?.ok) return outcome.value;
      throw new Refusal("INVALID_STRUCTURE", `${naming("source", source)}: ${outcome?.error ?? ""}`);
    },
    rederive: async (sources) =>
      withSecondTry(sources, await analyse(sources), (source) => lenient.analyse([source], "bulk")),
    convert: async (sources, format) =>
      withSecondTry(sources, await chemistry.convert(sources, format, priorityOf(sources)), (source, error) =>
        /\blimit\b/.test(error) ? lenient.convert([source], format, "bulk") : undefined,
      ),
    async depict(source, { highlight: text, queryFormat, width, height }) {
      const highlight = text
        ? await chemistry
            .substructureQuery(text, queryFormat)
            .catch(refusing("INVALID_STRUCTURE", naming("highlight", text)))
        : undefined;
      const picture = await chemistry.depict(source, { highlight, width, height });
      if (picture.ok) return picture.value;
      throw new Refusal("INVALID_STRUCTURE", `${text ? `${naming("highlight", text)}: ` : ""}${picture.error}`);
    },
  };
}
