import type { ReactNode } from "react";
import type { Compound, Schemas, Value } from "../api/client.js";
import { Formula } from "../chemistry/structure.js";
import { DECIMALS, formatValue } from "../chemistry/values.js";

/** The difference of the two figures as shown, so that the columns add up. */
function difference(now: Value | undefined, before: Value, decimals: number): string {
  if (typeof now !== "number" || typeof before !== "number") return "";
  const change = Number(now.toFixed(decimals)) - Number(before.toFixed(decimals));
  return change === 0 ? "" : (change > 0 ? "+" : "−") + Math.abs(change).toFixed(decimals);
}

export function Properties({
  now,
  before,
}: {
  now: Schemas["CalculatedFields"] | undefined;
  before: Compound | undefined;
}): ReactNode {
  return (
    <section aria-label="Properties">
      <h2 className="row">
        Properties
        <span className="grow" />
        <span className="muted">
          <Formula formula={now?.Formula ?? null} />
        </span>
      </h2>
      <table className="properties">
        {before && (
          <thead>
            <tr>
              <td />
              <th>{before.id}</th>
              <th>Now</th>
              <th>Change</th>
            </tr>
          </thead>
        )}
        <tbody>
          {[...DECIMALS].map(([name, decimals]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {before && <td className="muted">{formatValue(name, before[name])}</td>}
              <td>{formatValue(name, now?.[name] ?? "–")}</td>
              {before && <td className="change">{difference(now?.[name], before[name], decimals)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
