import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { type Answer, type Contender, type Entrant, NotInstalled, type Query, timed } from "../contender.js";
import { mergedSmarts } from "../rdkit.js";
import { startPostgres } from "./postgres.js";

/** Everything fits in memory, the planner knows it, and each query may be split. Writes stay durable. */
const TUNING = {
  shared_buffers: "2GB",
  effective_cache_size: "8GB",
  work_mem: "256MB",
  maintenance_work_mem: "1GB",
  max_wal_size: "4GB",
  random_page_cost: "1.1",
  jit: "off",
  min_parallel_table_scan_size: "0",
  "rdkit.do_chiral_sss": "on",
  "rdkit.morgan_fp_size": "2048",
};

const ROWS_PER_INSERT = 10_000;

const queryMol = ({ readAs }: Query): string => `qmol_from_${readAs}($1::cstring)`;
/** The cartridge merges the hydrogens of SMILES, but not those of SMARTS. */
const queryText = ({ text, readAs }: Query): string => (readAs === "smarts" ? mergedSmarts(text) : text);

/**
 * Recent PostgreSQL releases refuse the install script of older cartridges, in which two equality operators claim the
 * same commutator. The script is then run without those planner hints, on operators that no timed query uses.
 */
async function installCartridge(client: pg.Client): Promise<void> {
  try {
    await client.query("create extension rdkit");
  } catch (error) {
    if (!(error instanceof pg.DatabaseError && /already the (commutator|negator)/.test(error.message))) throw error;
    const { rows } = await client.query<{ setting: string; default_version: string }>(
      `select setting, default_version from pg_config c, pg_available_extensions e
       where c.name = 'SHAREDIR' and e.name = 'rdkit'`,
    );
    const [found] = rows;
    if (!found) throw error;
    const script = readFileSync(join(found.setting, "extension", `rdkit--${found.default_version}.sql`), "utf8");
    await client.query(
      script.replaceAll("MODULE_PATHNAME", "$libdir/rdkit").replace(/(COMMUTATOR|NEGATOR) = '(=|<>)',/g, ""),
    );
  }
}

/** PostgreSQL with the RDKit cartridge and GiST indexes, set up as the cartridge's manual does. */
export const cartridge: Entrant = {
  name: "cartridge",
  isPeer: true,
  async start({ threads }): Promise<Contender> {
    const { client, stop } = await startPostgres(TUNING);
    try {
      await installCartridge(client);
    } catch (error) {
      await stop();
      throw new NotInstalled(String(error));
    }
    const useCores = (cores: number): Promise<unknown> =>
      client.query(`set max_parallel_workers_per_gather = ${cores - 1}`);
    const scalar = async (text: string, values: unknown[] = []): Promise<string | null> =>
      (await client.query<[string | null]>({ text, values, rowMode: "array" })).rows[0]?.[0] ?? null;

    // The hits come back as one string, which is split off the clock.
    async function search(from: string, values: unknown[]): Promise<Answer & { rows: number[] }> {
      const { value, ms } = await timed(() => scalar(`select string_agg(id::text, ',') from ${from}`, values));
      return { rows: value?.split(",").map(Number) ?? [], ms };
    }

    async function canRead(mol: string, text: string): Promise<boolean> {
      try {
        return (await scalar(`select (${mol} is not null)::text`, [text])) === "true";
      } catch (error) {
        if (error instanceof pg.DatabaseError) return false;
        throw error;
      }
    }

    return {
      version:
        (await scalar(
          "select 'PostgreSQL ' || split_part(version(), ' ', 2) || ', RDKit cartridge ' || rdkit_toolkit_version()",
        )) ?? "",
      async load(molecules) {
        await useCores(availableParallelism());
        const structures = await timed(async () => {
          await client.query("create unlogged table raw (id int, smiles text)");
          for (let first = 0; first < molecules.length; first += ROWS_PER_INSERT) {
            await client.query(
              "insert into raw select $1::int + n - 1, s from unnest($2::text[]) with ordinality as t(s, n)",
              [first, molecules.slice(first, first + ROWS_PER_INSERT)],
            );
          }
          await client.query("analyze raw");
          await client.query("create table mols as select id, mol_from_smiles(smiles::cstring) as m from raw");
          await client.query("create index on mols using gist (m)");
        });
        const fingerprints = await timed(async () => {
          await client.query("create table fps as select id, morganbv_fp(m, 2) as fp from mols where m is not null");
          await client.query("create index on fps using gist (fp)");
        });
        await client.query("vacuum analyze");
        await client.query("checkpoint");
        await useCores(threads);
        return { "load and index structures": structures.ms / 1000, "add fingerprints": fingerprints.ms / 1000 };
      },
      async substructure(query) {
        if (!(await canRead(queryMol(query), queryText(query)))) return undefined;
        return search(`mols where m @> ${queryMol(query)}`, [queryText(query)]);
      },
      async similar(smiles, threshold) {
        if (!(await canRead("mol_from_smiles($1::cstring)", smiles))) return undefined;
        await client.query("select set_config('rdkit.tanimoto_threshold', $1, false)", [String(threshold)]);
        return search("fps where fp % morganbv_fp(mol_from_smiles($1::cstring), 2)", [smiles]);
      },
      async unscreened(query, rows) {
        const from = `mols where case when id = any($2) then substruct(m, ${queryMol(query)}) end`;
        return (await search(from, [queryText(query), rows])).rows;
      },
      close: stop,
    };
  },
};
