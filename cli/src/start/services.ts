import type { ServiceName } from "@retort/contracts";
import type { StartService } from "@retort/service";

/** Loaded late, because telemetry must be set up before the MongoDB driver is. */
export const LOAD_SERVICE: Record<ServiceName, () => Promise<{ start: StartService }>> = {
  gateway: () => import("@retort/gateway"),
  catalog: () => import("@retort/catalog"),
  compound: () => import("@retort/compound"),
  tagging: () => import("@retort/tagging"),
  attachment: () => import("@retort/attachment"),
  import: () => import("@retort/import"),
};

/** Registers something to undo when the hub stops. The last registered is undone first. */
export type Defer = (undo: () => Promise<unknown>) => void;
