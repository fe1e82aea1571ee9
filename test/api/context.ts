import type { RunningHub } from "../support/lab.js";
import type { OpenIdProvider } from "../support/openid-provider.js";

/** A hub that trusts two identity providers, each under its own domain. */
export interface Context extends RunningHub {
  corp: OpenIdProvider;
  partner: OpenIdProvider;
}
