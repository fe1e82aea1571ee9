import type { RunningHub } from "../support/lab.js";
import type { Person } from "../support/openid-provider.js";

/** All that the suite knows of a hub. It must have the default limits, and may hold other data. */
export interface Target extends RunningHub {
  /** A provider that the hub trusts under `domain`. */
  openId: { domain: string; accessToken: (person: Person) => Promise<string> };
}
