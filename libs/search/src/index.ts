import type { MainModule } from "@rdkit/rdkit";
import { createRequire } from "node:module";
import { matchedParts } from "./query.js";
import type { StructureIndex } from "./types.js";

export { QueryError, SearchTimeout } from "./errors.js";
export type { SearchOptions, StructureIndex, SubstructureQuery } from "./types.js";

export const createStructureIndex: (options?: { threads?: number }) => StructureIndex = () => {
  const entries = new Map<number, Uint8Array>();
  const sorted = (): [number, Uint8Array][] => [...entries].sort((a, b) => a[0] - b[0]);
  const bits = (bytes: Uint8Array): number =>
    bytes.reduce((n, byte) => n + byte.toString(2).replaceAll("0", "").length, 0);
  let loading: Promise<MainModule> | undefined;
  return {
    put: (slot, entry) => void entries.set(slot, entry),
    remove: (slot) => void entries.delete(slot),
    async substructure(query) {
      const rdkit = await (loading ??= (createRequire(import.meta.url)("@rdkit/rdkit") as () => Promise<MainModule>)());
      const hits = sorted().filter(([, entry]) => {
        const mol = rdkit.get_mol_from_uint8array(entry.subarray(256));
        try {
          return mol !== null && matchedParts(rdkit, mol, query).atoms.length > 0;
        } finally {
          mol?.delete();
        }
      });
      return Uint32Array.from(hits, ([slot]) => slot);
    },
    similar(query, threshold) {
      const a = query.subarray(0, 256);
      const hits = sorted()
        .map(([slot, b]) => ({
          slot,
          score: bits(a.map((x, i) => x & (b[i] ?? 0))) / bits(a.map((x, i) => x | (b[i] ?? 0))),
        }))
        .filter(({ score }) => score >= threshold);
      return Promise.resolve({
        slots: Uint32Array.from(hits, (h) => h.slot),
        scores: Float64Array.from(hits, (h) => h.score),
      });
    },
    stats: () => ({ size: entries.size, bytes: sorted().reduce((n, [, entry]) => n + entry.length, 0) }),
    close: () => Promise.resolve(),
  };
};
