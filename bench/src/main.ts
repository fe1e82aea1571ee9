import { Command, InvalidArgumentError, Option } from "commander";
import { availableParallelism, cpus } from "node:os";
import { basename } from "node:path";
import { type Entrant, NotInstalled, type Query } from "./contender.js";
import { cartridge } from "./contenders/cartridge.js";
import { engine } from "./contenders/engine.js";
import { fpsim2, substructLibrary, substructLibraryLive } from "./contenders/python.js";
import { gateway } from "./hub/gateway.js";
import { readMolecules, readQueries, sample } from "./inputs.js";
import { type Race, raceSimilarity, raceSubstructure, type Runner } from "./race.js";
import { describeRace, figure, table } from "./report.js";

const ENTRANTS: Entrant[] = [engine, gateway, cartridge, substructLibrary, substructLibraryLive, fpsim2];

/** Untimed queries that start threads, compile code and fill page caches, for every contender alike. */
const WARM_UP: Query[] = [
  ...["[$(N-a),$(O-a)]~[!R]C=O", "*1:*:*:*:*:1~[S,F]", "[OH]C(=O)[!#1;D{2-3}]"].map((text) => ({
    text,
    readAs: "smarts" as const,
  })),
  ...["[H]OCCN(C)C", "C[C@H](NC=O)C(N)=O", "C/C=C/c1ccncc1"].map((text) => ({ text, readAs: "smiles" as const })),
];

/** A JIT compiler needs hundreds of calls to reach the state of a running server. Whole molecules are cheap queries. */
const WARM_UP_MOLECULES = 500;

interface Options {
  limit: number;
  sample: number;
  threads: number;
  threshold: number[];
  only?: string[];
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

function thresholds(text: string): number[] {
  const values = text.split(",").map(Number);
  if (!values.every((value) => value > 0 && value <= 1))
    throw new InvalidArgumentError("Each must be above 0 and at most 1.");
  return values;
}

async function enter(runners: Runner[], molecules: string[], { only, threads }: Options): Promise<string> {
  const rows: string[][] = [];
  for (const entrant of ENTRANTS.filter(({ name, optional }) => only?.includes(name) ?? !optional)) {
    const { name, isPeer } = entrant;
    try {
      const contender = await entrant.start({ threads });
      runners.push({ name, isPeer, contender });
      console.error(`Loading ${name}…`);
      const stages = Object.entries(await contender.load(molecules));
      rows.push([name, contender.version, stages.map(([stage, time]) => `${stage}: ${figure(time)} s`).join("; ")]);
    } catch (error) {
      if (!(error instanceof NotInstalled)) throw error;
      rows.push([name, `not installed: ${error.message}`]);
    }
  }
  return table(["contender", "version", "loading"], rows);
}

async function run(moleculeFile: string, queryFiles: string[], options: Options): Promise<void> {
  const molecules = readMolecules(moleculeFile, options.limit);
  const sets = queryFiles.map((file) => ({
    title: basename(file),
    queries: sample(readQueries(file), options.sample),
  }));
  const runners: Runner[] = [];
  const report = (race: Race): void => {
    console.log(`${describeRace(race, molecules)}\n`);
    const faulted = race.disagreements.map(({ contender }) => contender);
    if (runners.some(({ name, isPeer }) => !isPeer && faulted.includes(name))) process.exitCode = 1;
  };
  console.log(`# ${figure(molecules.length)} molecules of ${basename(moleculeFile)}\n`);
  console.log(
    `${cpus()[0]?.model ?? ""}, ${availableParallelism()} cores, of which a search may use ${options.threads}.\n`,
  );
  try {
    console.log(`${await enter(runners, molecules, options)}\n`);
    const similarTo = sample(molecules, options.sample);
    const others = molecules.filter((smiles) => !similarTo.includes(smiles)).slice(-WARM_UP_MOLECULES);
    const whole = others.map((text): Query => ({ text, readAs: "smiles" }));
    await raceSubstructure("", runners, molecules, [...WARM_UP, ...whole]);
    await raceSimilarity(runners, molecules, others, 0.5);
    for (const { title, queries } of sets) report(await raceSubstructure(title, runners, molecules, queries));
    for (const threshold of options.threshold) {
      report(await raceSimilarity(runners, molecules, similarTo, threshold));
    }
  } finally {
    await Promise.all(runners.map(({ contender }) => contender.close()));
  }
}

// Exiting, rather than dying of the signal, lets the contenders remove their temporary folders.
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(130));

await new Command("npm run bench --")
  .description("Times Retort's structure search beside its peers, and fails if Retort's hits differ from RDKit's.")
  .argument("<molecules>", "a file of SMILES, one to a line; it may be gzipped")
  .argument("[queries...]", "files of substructure queries: SMILES in .smi files, SMARTS in any other")
  .option("--limit <count>", "how many of the molecules to load", count, 100_000)
  .option("--sample <count>", "how many queries to take from each set, evenly spaced", count, 100)
  .option("--threads <count>", "how many cores one search may use", count, 1)
  .option("--threshold <list>", "Tanimoto thresholds, separated by commas", thresholds, [0.4, 0.7])
  .addOption(new Option("--only <contenders...>", "which contenders to run").choices(ENTRANTS.map(({ name }) => name)))
  .action(run)
  .parseAsync();
