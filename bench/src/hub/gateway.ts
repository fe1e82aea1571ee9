import { type Answer, type Entrant, timed } from "../contender.js";
import { parse, startHub } from "./running-hub.js";

interface Page {
  total: number;
  compounds: { external_id: string }[];
}

/** The whole hub over HTTP. What is timed is one request: the total, and a first page of 20 as SMILES. */
export const gateway: Entrant = {
  name: "gateway",
  isPeer: false,
  async start() {
    const hub = await startHub({});
    const address = (query: Record<string, string>): string =>
      `/api/compounds/export?${new URLSearchParams(query).toString()}`;

    async function search(query: Record<string, string>): Promise<Answer | undefined> {
      try {
        const { value, ms } = await timed(
          async () => parse(await hub.send("GET", address({ ...query, limit: "20", format: "smiles" }))) as Page,
        );
        const all =
          value.total <= 20
            ? value
            : (parse(await hub.send("GET", address({ ...query, limit: "100000", columns: "external_id" }))) as Page);
        return { ms, rows: all.compounds.map((compound) => Number(compound.external_id)) };
      } catch (error) {
        if ((error as Error).cause === 400) return undefined;
        throw error;
      }
    }

    return {
      version: "Retort in one process, on all cores",
      load: async (molecules) => ({ "import, until no row remains": (await hub.load("BENCH", molecules)).seconds }),
      substructure: ({ text, readAs }) => search({ structure: text, queryFormat: readAs }),
      similar: (structure, threshold) => search({ structure, searchType: "sim", threshold: String(threshold) }),
      close: hub.close,
    };
  },
};
