import { afterAll, beforeAll } from "@jest/globals";
import { describeBothModes, type Hub, startHub } from "@retort/testing";
import { authDomains, type OpenIdProvider, startOpenIdProvider } from "../support/openid-provider.js";
import { declareConformance } from "./suite.js";
import type { Target } from "./target.js";

describeBothModes("Design Hub's REST API", (mode) => {
  const target = {} as Target;
  let hub: Hub | undefined;
  let openId: OpenIdProvider | undefined;

  beforeAll(async () => {
    openId = await startOpenIdProvider();
    hub = await startHub(mode, { RETORT_AUTH_DOMAINS: authDomains(openId) });
    Object.assign(target, { url: hub.url, adminKey: hub.adminKey, openId });
  });

  afterAll(async () => {
    await hub?.stop();
    await openId?.stop();
  });

  declareConformance(target);
});
