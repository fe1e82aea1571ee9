import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { api, body, type Compound } from "../api/client.js";
import { compoundPath, exportPage } from "../api/compounds.js";
import { Values } from "../browse/cells.js";
import { Structure } from "../chemistry/structure.js";
import { namedData, valueOf } from "../chemistry/values.js";
import { Status } from "../controls/badges.js";
import { Loaded } from "../controls/states.js";

const THRESHOLD = 0.25;
const NEIGHBOURS = 6;
const VALUES_SHOWN = 4;

async function findNeighbours(
  structure: string,
  signal: AbortSignal,
): Promise<{ compounds: Compound[]; data: string[] }> {
  const { compounds } = await exportPage(
    { structure, searchType: "sim", threshold: THRESHOLD, sort: "-similarity", limit: NEIGHBOURS },
    signal,
  );
  if (compounds.length === 0) return { compounds, data: [] };
  const query = { registration_ids: compounds.map(({ virtual_id }) => virtual_id) };
  const columns = await body(api.GET("/api/compounds/columns", { params: { query }, signal }));
  return { compounds, data: namedData(columns) };
}

export function Neighbours({ molfile }: { molfile: string }): ReactNode {
  const neighbours = useQuery({
    queryKey: ["neighbours", molfile],
    queryFn: ({ signal }) => findNeighbours(molfile, signal),
    enabled: molfile !== "",
    placeholderData: (last) => last,
  });
  return (
    <section className="stack" aria-label="Nearest neighbours">
      <h2>Nearest neighbours</h2>
      {molfile === "" ? (
        <p className="muted">The most similar compounds of the hub appear here, with their data.</p>
      ) : (
        <Loaded query={neighbours}>
          {({ compounds, data }) =>
            compounds.length === 0 ? (
              <p className="muted">No compound has a similarity of {THRESHOLD} or more.</p>
            ) : (
              compounds.map((compound) => (
                <article key={compound.content_id} className="tile neighbour">
                  <div className="tile-head">
                    <Link className="id clip" to={compoundPath(compound.content_id)} target="_blank">
                      {compound.id}
                    </Link>
                    <Status label={compound.status} />
                  </div>
                  <Structure compound={compound} width={176} height={128} />
                  <Values
                    compound={compound}
                    columns={[
                      "similarity",
                      ...data.filter((key) => valueOf(compound, key) !== null).slice(0, VALUES_SHOWN),
                    ]}
                  />
                </article>
              ))
            )
          }
        </Loaded>
      )}
    </section>
  );
}
