import { writeFileSync } from "node:fs";
import { openApiDocument } from "@retort/contracts";
import openapiTypescript, { astToString } from "openapi-typescript";

const types = await openapiTypescript(JSON.stringify(openApiDocument()));
writeFileSync(new URL("src/api/openapi.d.ts", import.meta.url), astToString(types));
