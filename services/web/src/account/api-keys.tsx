import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useWrite } from "../api/cache.js";
import { api, body } from "../api/client.js";
import { formatDay } from "../chemistry/values.js";
import { type Entries, Field, Form } from "../controls/form.js";
import { Loaded, Problem } from "../controls/states.js";

const DAY_MS = 86_400_000;

async function createKey({ text }: Entries): Promise<{ token_id: number; token: string }> {
  const expires_at = text("days") ? new Date(Date.now() + Number(text("days")) * DAY_MS).toISOString() : null;
  return body(api.POST("/api/tokens", { body: { name: text("name"), expires_at } }));
}

export function ApiKeys(): ReactNode {
  const keys = useQuery({ queryKey: ["keys"], queryFn: () => body(api.GET("/api/tokens")) });
  const [made, setMade] = useState<{ token_id: number; token: string }>();
  const [doomed, setDoomed] = useState<number>();
  const revoke = useWrite((token_id: number) =>
    api.DELETE("/api/tokens/{token_id}", { params: { path: { token_id } } }),
  );
  return (
    <div className="stack">
      <p className="muted">
        A script that sends a key in the <code>X-API-KEY</code> header acts as you.
      </p>
      <Form action="Create key" layout="row" write={(entries) => createKey(entries).then(setMade)}>
        <Field label="Name">
          <input name="name" placeholder="What it is for" maxLength={200} required />
        </Field>
        <Field label="Expires">
          <select name="days">
            <option value="">Never</option>
            <option value="30">In 30 days</option>
            <option value="365">In a year</option>
          </select>
        </Field>
      </Form>
      {made && keys.data?.some(({ token_id }) => token_id === made.token_id) && (
        <div className="notice">
          <Field label="Your new key. Copy it now: it is shown only once.">
            <input className="mono" readOnly autoFocus value={made.token} onFocus={({ target }) => target.select()} />
          </Field>
        </div>
      )}
      <Problem error={revoke.error} />
      <Loaded query={keys}>
        {(list) =>
          list.length === 0 ? (
            <p className="muted">You have no keys.</p>
          ) : (
            <table className="list">
              <thead>
                <tr>
                  <th>Name</th>
                  <th>Created</th>
                  <th>Expires</th>
                  <td />
                </tr>
              </thead>
              <tbody>
                {list.map(({ token_id, name, create_date, expires_at }) => (
                  <tr key={token_id}>
                    <td>{name}</td>
                    <td>{formatDay(create_date)}</td>
                    <td>{expires_at ? formatDay(expires_at) : "Never"}</td>
                    <td className="end">
                      <button
                        className={doomed === token_id ? "danger" : ""}
                        onClick={() => (doomed === token_id ? revoke.mutate(token_id) : setDoomed(token_id))}
                      >
                        {doomed === token_id ? "Revoke for good" : "Revoke"}
                      </button>
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          )
        }
      </Loaded>
    </div>
  );
}
