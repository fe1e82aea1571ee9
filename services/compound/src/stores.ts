import type { Names } from "./compounds/names.js";
import type { CompoundViews } from "./compounds/view.js";
import type { VirtualIdSource } from "./compounds/virtual-ids.js";
import type { Past } from "./past/states.js";
import type { Render } from "./structures/rendering.js";
import type { Structures } from "./structures/structures.js";

/** What the parts of the compound service share. */
export interface Stores {
  views: CompoundViews;
  names: () => Promise<Names>;
  structures: Structures;
  past: Past;
  render: Render;
  virtualIds: VirtualIdSource;
}
