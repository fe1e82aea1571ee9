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
import { DEFAULT_LIMITS, type ErrorCode, Refusal, requireWithin } from "@retort/contracts";
import type { Settings } from "@retort/service";
import { LRUCache } from "lru-cache";

interface PictureOptions {
  highlight?: string;
  queryFormat?: QueryFormat;
  width?: number;
  height?: number;
}

/** Chemistry as this service uses it: with the hub's limits, its error codes, and no structure analysed twice. */
export interface Structures extends Pick<Chemistry, "readFile" | "substructureQuery" | "moleculeQuery" | "close"> {
  /** For structures that are being submitted. */
  analyse: (sources: readonly string[]) => Promise<Outcome<Analysis>[]>;
  require: (source: string) => Promise<Analysis>;
  /** For structures that are stored, whatever the limits have since become. */
  rederive: (sources: readonly string[]) => Promise<Outcome<Analysis>[]>;
  convert: (sources: readonly string[], format: Format) => Promise<Outcome<string>[]>;
  depict: (source: string, options: PictureOptions) => Promise<string>;
}

/** A screenful goes ahead of imports and large exports. */
function priorityOf(sources: readonly string[]): Priority {
  return sources.length <= 50 ? "interactive" : "bulk";
}

/** Turns the chemistry library's word that the input is at fault into a refusal. */
export function refusing(code: ErrorCode, parameter: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof ChemistryError ? new Refusal(code, `${parameter}: ${error.message}`) : error;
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
  const chemistry = createChemistry({
    threads,
    maxStructureBytes: limits.structureBytes,
    maxAtoms: limits.structureAtoms,
  });
  // Its one worker starts only when a stored structure is refused, as after a limit was lowered.
  const lenient = createChemistry({
    threads: 1,
    maxStructureBytes: 1024 * 1024,
    maxAtoms: 10 * DEFAULT_LIMITS.structureAtoms,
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
      known.set(source, outcomes[index]);
      if (outcomes[index]?.ok) recent.set(source, outcomes[index]);
    });
    return sources.map((source) => known.get(source) as Outcome<Analysis>);
  }

  async function withSecondTry<Value>(
    sources: readonly string[],
    outcomes: Outcome<Value>[],
    again: (source: string) => Promise<Outcome<Value>[]>,
  ): Promise<Outcome<Value>[]> {
    for (const [index, outcome] of outcomes.entries()) {
      if (!outcome.ok) outcomes[index] = (await again(sources[index] ?? ""))[0] ?? outcome;
    }
    return outcomes;
  }

  return {
    analyse,
    readFile: (text, options) => chemistry.readFile(text, options),
    substructureQuery: (text, queryFormat) => chemistry.substructureQuery(text, queryFormat),
    moleculeQuery: (text, queryFormat) => chemistry.moleculeQuery(text, queryFormat),
    close: async () => void (await Promise.all([chemistry.close(), lenient.close()])),
    async require(source) {
      requireWithin(limits, "structureBytes", Buffer.byteLength(source), "The size of source");
      const [outcome] = await analyse([source]);
      if (outcome?.ok) return outcome.value;
      throw new Refusal("INVALID_STRUCTURE", `source: ${outcome?.error ?? ""}`);
    },
    rederive: async (sources) =>
      withSecondTry(sources, await analyse(sources), (source) => lenient.analyse([source], "bulk")),
    convert: async (sources, format) =>
      withSecondTry(sources, await chemistry.convert(sources, format, priorityOf(sources)), (source) =>
        lenient.convert([source], format, "bulk"),
      ),
    async depict(source, { highlight: text, queryFormat, width, height }) {
      const highlight = text
        ? await chemistry.substructureQuery(text, queryFormat).catch(refusing("INVALID_STRUCTURE", "highlight"))
        : undefined;
      const picture = await chemistry.depict(source, { highlight, width, height });
      if (picture.ok) return picture.value;
      throw new Refusal("INVALID_STRUCTURE", `${highlight ? "highlight: " : ""}${picture.error}`);
    },
  };
}
