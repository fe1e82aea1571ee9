// `npm run schemas`: gives each changed event schema a new file and ID. Published files are never edited.
import { writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { SERVICES } from "../services.js";
import { deriveSchema } from "./derive.js";
import { PUBLIC_SUBJECT, publishedSchemas, SCHEMA_FOLDER } from "./registry.js";

for (const wanted of [...SERVICES, PUBLIC_SUBJECT] as const) {
  const published = publishedSchemas();
  const latest = published.findLast(({ subject }) => subject === wanted);
  const schema = deriveSchema(wanted);
  if (latest && isDeepStrictEqual(JSON.parse(latest.text), schema)) continue;
  const file = `${(published.at(-1)?.id ?? 0) + 1}-${wanted}.avsc`;
  writeFileSync(new URL(file, SCHEMA_FOLDER), `${JSON.stringify(schema, null, 2)}\n`);
  console.log(`Wrote ${file}`);
}
