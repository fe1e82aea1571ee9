import { availableParallelism } from "node:os";
import type { SubstructureQuery } from "@retort/search";
import type { Analysis } from "./analysis.js";
import { detectFormat } from "./files/detect.js";
import type { StructureRecord } from "./files/record.js";
import type { Format } from "./format.js";
import { ChemistryError, type Outcome } from "./outcome.js";
import { createPool, type Priority } from "./pool/pool.js";
import { checkQueryText, inchiKeyIn } from "./query-text.js";
import type { DepictOptions, QueryFormat, StructureLimits, Task, TaskResults } from "./tasks.js";

/** A bad structure gives a failed outcome or a ChemistryError. Any other rejection is a failure of the workers. */
export interface Chemistry {
  /** Each source is one structure in any input format. */
  analyse(sources: readonly string[], priority: Priority): Promise<Outcome<Analysis>[]>;
  convert(sources: readonly string[], format: Format, priority: Priority): Promise<Outcome<string>[]>;
  /** An SVG picture with a transparent background. */
  depict(source: string, options: DepictOptions): Promise<Outcome<string>>;
  /** Every record of a file comes back once: as a readable molecule, or as an error. */
  readFile(text: string, limits: { maxRecords: number }): Promise<FileContents>;
  /** Turns a drawn query into a molblock. A line notation passes through. */
  substructureQuery(text: string, queryFormat?: QueryFormat): Promise<SubstructureQuery>;
  /** The molecule of a duplicate search. */
  moleculeQuery(text: string, queryFormat?: QueryFormat): Promise<{ analysis: Analysis } | { inchiKey: string }>;
  /** The molecule of a similarity search, as the index takes it. */
  similarityQuery(text: string, queryFormat?: QueryFormat): Promise<Uint8Array>;
  close(): Promise<void>;
}

export interface FileContents {
  structures: StructureRecord[];
  errors: { record: number; message: string }[];
}

export interface ChemistryOptions extends StructureLimits {
  /** One for each core by default. */
  threads?: number;
  /** For one structure. */
  timeLimitMs?: number;
  /** Keeps one worker once it has started. Starting one takes over a second, and keeping one about 100 MB. */
  staysWarm?: boolean;
}

export function createChemistry(options: ChemistryOptions): Chemistry {
  const { maxStructureBytes, maxAtoms } = options;
  const pool = createPool<Task>({
    script: new URL("../dist/worker.js", import.meta.url),
    settings: { maxStructureBytes, maxAtoms } satisfies StructureLimits,
    threads: Math.max(1, options.threads ?? availableParallelism()),
    timeLimitMs: options.timeLimitMs ?? 20_000,
    idleMs: 60_000,
    staysWarm: options.staysWarm,
  });

  function run<T extends Task>(
    task: T,
    inputs: readonly string[],
    priority: Priority,
  ): Promise<Outcome<TaskResults[T["type"]]>[]> {
    return pool.run(task, inputs, priority) as Promise<Outcome<TaskResults[T["type"]]>[]>;
  }

  async function attempt<T extends Task>(task: T, input: string): Promise<Outcome<TaskResults[T["type"]]>> {
    const [outcome] = await run(task, [input], "interactive");
    if (!outcome) throw new Error("The pool lost an outcome.");
    return outcome;
  }

  async function demand<T extends Task>(task: T, input: string): Promise<TaskResults[T["type"]]> {
    const outcome = await attempt(task, input);
    if (!outcome.ok) throw new ChemistryError(outcome.error);
    return outcome.value;
  }

  return {
    analyse: (sources, priority) => run({ type: "analyse" }, sources, priority),
    convert: (sources, format, priority) => run({ type: "convert", format }, sources, priority),
    depict: (source, depictOptions) => attempt({ type: "depict", options: depictOptions }, source),

    async readFile(text, { maxRecords }) {
      const records = await demand({ type: "split", maxRecords }, text);
      const found = records.filter((record) => "source" in record);
      const errors = records.flatMap((each) => ("error" in each ? [{ record: each.record, message: each.error }] : []));
      const sources = found.map(({ source }) => source);
      const checks = await run({ type: "check" }, sources, "bulk");
      const structures = found.filter(({ record }, index) => {
        const check = checks[index];
        if (check?.ok === false) errors.push({ record, message: check.error });
        return check?.ok;
      });
      return { structures, errors: errors.sort((a, b) => a.record - b.record) };
    },

    async substructureQuery(text, queryFormat) {
      checkQueryText(text, queryFormat, maxStructureBytes);
      if (queryFormat === "smarts" || queryFormat === "smiles") return { text: text.trim(), readAs: queryFormat };
      if (detectFormat(text) === "smiles") return { text: text.trim(), readAs: "auto" };
      return demand({ type: "drawnQuery" }, text);
    },

    async moleculeQuery(text, queryFormat) {
      const inchiKey = inchiKeyIn(text);
      if (inchiKey) return { inchiKey };
      checkQueryText(text, queryFormat, maxStructureBytes);
      return { analysis: await demand({ type: "moleculeQuery", queryFormat }, text) };
    },

    async similarityQuery(text, queryFormat) {
      if (inchiKeyIn(text))
        throw new ChemistryError("An InChIKey says nothing of similarity. Give the molecule, or use searchType=dup.");
      checkQueryText(text, queryFormat, maxStructureBytes);
      return demand({ type: "similarityQuery", queryFormat }, text);
    },

    close: () => pool.close(),
  };
}
