// `npm run schemas`: gives each changed event schema a new file and ID. Published files are never edited.
import { writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { SERVICES } from "../services.js";
import { deriveSchema } from "./derive.js";
import { publishedSchemas, SCHEMA_FOLDER } from "./registry.js";

for (const service of SERVICES) {
  const published = publishedSchemas();
  const latest = published.findLast(({ subject }) => subject === service);
  const schema = deriveSchema(service);
  if (latest && isDeepStrictEqual(JSON.parse(latest.text), schema)) continue;
  const file = `${(published.at(-1)?.id ?? 0) + 1}-${service}.avsc`;
  writeFileSync(new URL(file, SCHEMA_FOLDER), `${JSON.stringify(schema, null, 2)}\n`);
  console.log(`Wrote ${file}`);
}
