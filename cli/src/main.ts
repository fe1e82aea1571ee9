import { SERVICES } from "@retort/contracts";
import { SetupError } from "@retort/local-infra";
import { SettingsError } from "@retort/service/process";
import { Command, Option } from "commander";
import { exportFile } from "./client/export-file.js";
import { HubError } from "./client/hub-client.js";
import { importFile } from "./client/import-file.js";
import { start } from "./start/start.js";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const program = new Command("retort").description("A compound design hub").showHelpAfterError();

function clientCommand(name: string): Command {
  return program
    .command(name)
    .addOption(new Option("--url <address>", "the hub; the one started in this folder unless given").env("RETORT_URL"))
    .addHelpText("after", "\nThe API key is RETORT_API_KEY, or for the hub started in this folder that of admin.");
}

program
  .command("start")
  .description("run the hub, with a local MongoDB unless RETORT_MONGODB_URL names one")
  .option("--kafka", "run six processes, with a local Kafka unless RETORT_KAFKA_BROKERS names one")
  .addOption(
    new Option("--service <name>", "run one service, on existing servers").choices(SERVICES).conflicts("kafka"),
  )
  .action(start);

clientCommand("import")
  .description("import an SDF, MRV, SMILES, CSV, TSV or XLSX file into a running hub")
  .argument("<file>")
  .option("-p, --project <key>", "the project; IMPORTS, created when needed, unless given")
  .option("--hypothesis <title>", "the hypothesis of every row")
  .option("--designset <title>", "the design set of every row")
  .option("--status <label>", "the status of every row")
  .option("--owner <username>", "the owner of every row")
  .option("--source-system <name>", "keeps these IDs apart from those of other files")
  .option("--tag <tag>", "a tag for every row; repeatable", collect)
  .option("--private", "make the compounds private")
  .option(
    "--map <column=target>",
    "give a column a role or another name, or with no target leave it out; repeatable",
    collect,
  )
  .option("--encoding <name>", "such as windows-1250")
  .option("--delimiter <character>", 'of a table; "tab" for a tab')
  .option("--decimal <mark>", '"." or ","')
  .option("--sheet <name>", "of a workbook")
  .option("--dry-run", "store nothing, and show how the first rows would be read")
  .action(importFile);

clientCommand("export")
  .description("export compounds from a running hub")
  .argument("[file]", "ending in .sdf, .csv or .xlsx; standard output unless given")
  .option("-p, --project <key>", "only this project")
  .option("-f, --filter <name=value>", "any filter of /api/compounds/export; repeatable", collect)
  .addOption(new Option("--format <format>", "overrides the file's ending").choices(["sdf", "csv", "xlsx"]))
  .action(exportFile);

// These load late: `start` must set telemetry up before anything imports the MongoDB driver.
program
  .command("backup")
  .description("copy a hub, running or not, into one file")
  .argument("<file>")
  .action(async (file: string) => (await import("./care/backup.js")).backup(file));

program
  .command("restore")
  .description("make a hub from a backup, in an empty data folder or under an unused prefix")
  .argument("<file>")
  .action(async (file: string) => (await import("./care/restore.js")).restore(file));

program
  .command("rebuild")
  .description("recompute every read model of a stopped hub from its events")
  .action(async () => (await import("./care/rebuild.js")).rebuild());

program
  .command("refill")
  .description("send every event to its Kafka topic again")
  .action(async () => (await import("./care/topics.js")).refill());

const parked = program.command("parked").description("Kafka messages that could not be decoded");
parked
  .command("list")
  .description("list them: service, topic, offset, time and reason")
  .action(async () => (await import("./care/topics.js")).listParked());
parked
  .command("retry")
  .description("send from MongoDB the commits that their listeners lack, and mark them as settled")
  .action(async () => (await import("./care/topics.js")).retryParked());

try {
  await program.parseAsync();
} catch (error) {
  if (![SetupError, SettingsError, HubError].some((kind) => error instanceof kind)) throw error;
  console.error((error as Error).message);
  process.exit(1);
}
