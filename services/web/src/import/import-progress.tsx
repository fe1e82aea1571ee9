import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import { Link } from "react-router";
import { cache } from "../api/cache.js";
import { api, body } from "../api/client.js";
import { counted } from "../chemistry/values.js";
import { Loaded, Problem } from "../controls/states.js";

const POLL_MS = 400;
const PAGE = 100;

export function ImportProgress({ id, projectId }: { id: number; projectId: string }): ReactNode {
  const status = useQuery({
    queryKey: ["import", id],
    queryFn: () => body(api.GET("/api/import/rawdata/status/{id}", { params: { path: { id } } })),
    refetchInterval: ({ state }) => (state.data && state.data.remaining_count > 0 ? POLL_MS : false),
  });
  const finished = status.data?.remaining_count === 0;
  useEffect(() => {
    if (finished) void cache.invalidateQueries();
  }, [finished]);
  return (
    <Loaded query={status}>
      {({ total_count, remaining_count, error_count }) => (
        <>
          <section className="card" aria-label="Progress">
            <h2>{finished ? "Finished" : "Importing"}</h2>
            <progress aria-label="Rows done" max={total_count} value={total_count - remaining_count} />
            <div className="row">
              <p role="status">
                {(total_count - remaining_count - error_count).toLocaleString("en")} of {counted(total_count, "row")}{" "}
                imported{error_count > 0 && `, ${error_count.toLocaleString("en")} failed`}.
              </p>
              {!finished && <p className="muted">It goes on if you leave this page.</p>}
              <span className="grow" />
              <Link
                className={finished ? "button primary" : "button"}
                to={`/compounds?${new URLSearchParams({ project_id: projectId }).toString()}`}
              >
                Show the compounds
              </Link>
            </div>
            <Problem error={status.error} />
          </section>
          {error_count > 0 && <RowErrors id={id} count={error_count} />}
        </>
      )}
    </Loaded>
  );
}

function RowErrors({ id, count }: { id: number; count: number }): ReactNode {
  const [offset, setOffset] = useState(0);
  const errors = useQuery({
    queryKey: ["import errors", id, offset, count],
    queryFn: () =>
      body(api.GET("/api/import/rawdata/errors/{id}", { params: { path: { id }, query: { offset, limit: PAGE } } })),
    placeholderData: keepPreviousData,
  });
  return (
    <section className="card" aria-label="Row errors">
      <h2>Row errors</h2>
      <Loaded query={errors}>
        {(list) => (
          <table className="list">
            <thead>
              <tr>
                <th>Row</th>
                <th>External ID</th>
                <th>Cause</th>
              </tr>
            </thead>
            <tbody>
              {list.map(({ record, external_id, error_cause }, index) => (
                <tr key={index}>
                  <td>{record}</td>
                  <td>{external_id}</td>
                  <td>{error_cause}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Loaded>
      {count > PAGE && (
        <div className="actions">
          <span className="muted">
            {offset + 1}–{Math.min(count, offset + PAGE)} of {count}
          </span>
          <button disabled={offset === 0} onClick={() => setOffset(offset - PAGE)}>
            Previous
          </button>
          <button disabled={offset + PAGE >= count} onClick={() => setOffset(offset + PAGE)}>
            Next
          </button>
        </div>
      )}
    </section>
  );
}
