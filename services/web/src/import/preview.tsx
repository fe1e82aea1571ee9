import type { ReactNode } from "react";
import type { Schemas } from "../api/client.js";
import { Picture, useAnalysis } from "../chemistry/structure.js";
import { formatValue } from "../chemistry/values.js";
import { Options } from "../controls/form.js";

type Preview = Schemas["ImportPreview"];
/** From a column to a role, to a data name, or to null for leaving it out. */
export type Mapping = Record<string, string | null>;

const ROLES = new Map([
  ["data", "Data"],
  ["ignored", "Leave out"],
  ["source", "Structure"],
  ["external_id", "External ID"],
  ["substance_id", "Substance ID"],
  ["virtual_id", "Virtual ID"],
  ["hypothesis_title", "Hypothesis"],
  ["designset_title", "Design set"],
  ["status_label", "Status"],
  ["owner_username", "Owner"],
  ["add_tags", "Tags"],
  ["visibility", "Visibility"],
  ["source_system", "Source system"],
]);
const ROWS_SHOWN = 8;

export function ColumnMapping({
  columns,
  mapping,
  onChange,
}: {
  columns: Preview["columns"];
  mapping: Mapping;
  onChange: (mapping: Mapping) => void;
}): ReactNode {
  function roleOf({ name, role }: Preview["columns"][number]): string {
    if (!Object.hasOwn(mapping, name)) return role;
    const target = mapping[name];
    return target == null ? "ignored" : ROLES.has(target) ? target : "data";
  }
  // A header that spells a role would take that role again.
  const asData = (name: string): string => (ROLES.has(name.toLowerCase()) ? `${name} (data)` : name);
  const assign = (name: string, role: string): void =>
    onChange({ ...mapping, [name]: role === "ignored" ? null : role === "data" ? asData(name) : role });
  return (
    <ul className="mapping">
      {columns.map((column) => {
        const { name, target, type } = column;
        return (
          <li key={name}>
            <span className="clip" title={name}>
              <strong>{name}</strong> <span className="muted">{type}</span>
            </span>
            <select
              aria-label={`Use of ${name}`}
              value={roleOf(column)}
              onChange={(event) => assign(name, event.target.value)}
            >
              <Options values={[...ROLES.keys()]} label={(role) => ROLES.get(role) ?? role} />
            </select>
            {roleOf(column) === "data" && (
              <input
                aria-label={`Data name of ${name}`}
                defaultValue={target ?? asData(name)}
                onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
                onBlur={({ target: { value } }) =>
                  value.trim() !== target && onChange({ ...mapping, [name]: asData(value.trim() || name) })
                }
              />
            )}
          </li>
        );
      })}
    </ul>
  );
}

function RowPicture({ source, record }: Preview["rows"][number]): ReactNode {
  return <Picture svg={useAnalysis(source).data?.source} label={`Structure of row ${record}`} />;
}

export function PreviewRows({ preview: { rows }, stale }: { preview: Preview; stale: boolean }): ReactNode {
  const shown = rows.filter(({ error }, index) => index < ROWS_SHOWN || error);
  const names = [...new Set(shown.flatMap(({ raw_data }) => Object.keys(raw_data)))];
  return (
    <section className="card wide" aria-label="Preview" aria-busy={stale} tabIndex={0}>
      <h2>The first rows, as they will be read</h2>
      <table className="list preview">
        <thead>
          <tr>
            <th>Row</th>
            <th>Structure</th>
            <th>External ID</th>
            {names.map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => (
            <tr key={row.record}>
              <td className="muted">{row.record}</td>
              <td>{row.error ? <span className="error">{row.error}</span> : <RowPicture {...row} />}</td>
              <td>{row.external_id}</td>
              {names.map((name) => (
                <td key={name}>{Object.hasOwn(row.raw_data, name) && formatValue("", row.raw_data[name] ?? null)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
