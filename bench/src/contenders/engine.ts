import { createStructureIndex, QueryError } from "@retort/search";
import { indexEntry, similarityProbe } from "@retort/search/entry";
import { type Contender, type Entrant, timed } from "../contender.js";
import { rdkit, withMol } from "../rdkit.js";

const LIMIT = { timeLimitMs: 600_000 };

const entryOf = (smiles: string): Uint8Array | undefined => withMol(rdkit.get_mol(smiles), indexEntry);

/** Retort's index without the hub around it. Its times include the round trip to its worker threads. */
export const engine: Entrant = {
  name: "engine",
  isPeer: false,
  start({ threads }): Promise<Contender> {
    const index = createStructureIndex({ threads });
    return Promise.resolve({
      version: `Retort's index, RDKit ${rdkit.version()}, Node ${process.versions.node}`,
      async load(molecules) {
        const entries = await timed(() => molecules.map(entryOf));
        const puts = await timed(() => entries.value.forEach((entry, row) => entry && index.put(row, entry)));
        const { size, bytes } = index.stats();
        const fill = `fill the index (${Math.round(bytes / size)} bytes a molecule)`;
        return { "parse and make entries": entries.ms / 1000, [fill]: puts.ms / 1000 };
      },
      async substructure(query) {
        try {
          const { value, ms } = await timed(() => index.substructure(query, LIMIT));
          return { rows: value, ms };
        } catch (error) {
          if (error instanceof QueryError) return undefined;
          throw error;
        }
      },
      async similar(smiles, threshold) {
        const { value, ms } = await timed(() => {
          // The fingerprint has no chirality, and removing no hydrogens would still sanitise a second time.
          const options = JSON.stringify({ assignStereo: false, removeHs: /\[H(?![a-z])/.test(smiles) });
          const probe = withMol(rdkit.get_mol(smiles, options), similarityProbe);
          return probe && index.similar(probe, threshold, LIMIT);
        });
        return value && { rows: value.slots, ms };
      },
      close: () => index.close(),
    });
  },
};
