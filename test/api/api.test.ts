import { afterAll, beforeAll, describe } from "@jest/globals";
import { type Hub, startHub } from "@retort/testing";
import { authDomains, startOpenIdProvider } from "../support/openid-provider.js";
import { declareAccess } from "./access.js";
import { declareAccounts } from "./accounts.js";
import { declareBearerTokens } from "./bearer-tokens.js";
import { declareCatalog } from "./catalog.js";
import { declareChanges } from "./changes.js";
import { declareChemistry } from "./chemistry.js";
import { declareColumnNames } from "./column-names.js";
import { declareCommands } from "./commands.js";
import { declareCompounds } from "./compounds.js";
import type { Context } from "./context.js";
import { declareEveryRoute } from "./every-route.js";
import { declareExportFiles } from "./export-files.js";
import { declareExport } from "./export.js";
import { declareIdempotency } from "./idempotency.js";
import { declareImportAccess } from "./import-access.js";
import { declareImportFile } from "./import-file.js";
import { declareImportOptions } from "./import-options.js";
import { declareImportRows } from "./import-rows.js";
import { declareOddText } from "./odd-text.js";
import { declareSelfDescription } from "./self-description.js";

describe("the added API, in one process", () => {
  const context = {} as Context;
  let hub: Hub | undefined;

  beforeAll(async () => {
    context.corp = await startOpenIdProvider("corp");
    context.partner = await startOpenIdProvider("partner");
    hub = await startHub("in-process", { RETORT_AUTH_DOMAINS: authDomains(context.corp, context.partner) });
    Object.assign(context, { url: hub.url, adminKey: hub.adminKey });
  });

  afterAll(async () => {
    await hub?.stop();
    await context.corp?.stop();
    await context.partner?.stop();
  });

  declareSelfDescription(context);
  declareEveryRoute(context);
  declareIdempotency(context);
  declareAccounts(context);
  declareBearerTokens(context);
  declareCatalog(context);
  declareCompounds(context);
  declareAccess(context);
  declareImportAccess(context);
  declareExport(context);
  declareChanges(context);
  declareColumnNames(context);
  declareOddText(context);
  declareChemistry(context);
  declareImportRows(context);
  declareImportFile(context);
  declareImportOptions(context);
  declareExportFiles(context);
  declareCommands(context);
});
