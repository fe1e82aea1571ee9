import {
  ArrowDownWideNarrow,
  ArrowUpNarrowWide,
  ChartScatter,
  Columns3,
  Download,
  Kanban,
  LayoutGrid,
  Rows3,
} from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Schemas } from "../api/client.js";
import { columnLabel, namedData, RECORD_COLUMNS } from "../chemistry/values.js";
import { Options } from "../controls/form.js";
import { Popover } from "../controls/overlays.js";
import { type Address, downloadAddress, useAddress, VIEWS } from "./address.js";
import { FilterChips, FilterMenu } from "./filters.js";

const LOOKS = {
  grid: ["Grid", LayoutGrid],
  table: ["Table", Rows3],
  board: ["Board", Kanban],
  plot: ["Plot", ChartScatter],
} as const;
const FILES = { sdf: "SD file (SDF)", csv: "Text table (CSV)", xlsx: "Excel workbook (XLSX)" };

/** The columns in the address, or else a few that suit the view: the project's own data first. */
export function shownColumns({ parameters, view, filters }: Address, known: Schemas["Column"][]): string[] {
  const data = namedData(known);
  const usual =
    view === "table"
      ? ["status", ...data.slice(0, 3), "Mass", "cLogP", "TPSA", "tags"]
      : ["status", ...data.slice(0, 2), "Mass", "cLogP"];
  const chosen = (parameters.has("columns") ? parameters.getAll("columns") : usual).filter(
    (key) => key !== "id" && key !== "similarity",
  );
  return filters.searchType === "sim" ? ["similarity", ...chosen] : chosen;
}

export function ViewTabs(): ReactNode {
  const { view, linkTo } = useAddress();
  return (
    <nav className="segments" aria-label="View">
      {VIEWS.map((name) => {
        const [label, Icon] = LOOKS[name];
        return (
          <Link key={name} to={linkTo({ view: name })} aria-current={name === view ? "page" : undefined}>
            <Icon />
            {label}
          </Link>
        );
      })}
    </nav>
  );
}

export function Toolbar({ known }: { known: Schemas["Column"][] }): ReactNode {
  const address = useAddress();
  const { filters, view, change } = address;
  const shown = shownColumns(address, known);
  const keys = [...RECORD_COLUMNS.keys(), ...known.map(({ name }) => name)];
  const descending = filters.sort?.startsWith("-") ?? false;
  const sortKey = filters.sort?.replace(/^-/, "") ?? "create_date";
  const sortable = new Set([...(filters.searchType === "sim" ? ["similarity"] : []), ...keys, sortKey]);
  // `id` is always shown. In the address it keeps a choice of no columns apart from no choice.
  const toggle = (key: string): void =>
    change({ columns: ["id", ...(shown.includes(key) ? shown.filter((other) => other !== key) : [...shown, key])] });
  return (
    <div className="toolbar">
      <FilterMenu known={known} />
      <FilterChips />
      <div className="row trailing">
        {view !== "plot" && (
          <div className="row joined">
            <select
              aria-label="Sort by"
              value={sortKey}
              onChange={({ target }) => change({ sort: (descending ? "-" : "") + target.value })}
            >
              <Options values={sortable} label={(key) => `Sort: ${columnLabel(key)}`} />
            </select>
            <button
              aria-label="Descending"
              title="Reverse the order"
              aria-pressed={descending}
              onClick={() => change({ sort: (descending ? "" : "-") + sortKey })}
            >
              {descending ? <ArrowDownWideNarrow /> : <ArrowUpNarrowWide />}
            </button>
          </div>
        )}
        {(view === "grid" || view === "table") && (
          <Popover
            align="right"
            label={
              <>
                <Columns3 />
                Columns
              </>
            }
          >
            {() => (
              <div className="menu">
                {[...new Set(["tags", ...keys, ...shown])]
                  .filter((key) => key !== "id" && key !== "similarity")
                  .map((key) => (
                    <label key={key}>
                      <input type="checkbox" checked={shown.includes(key)} onChange={() => toggle(key)} />
                      {columnLabel(key)}
                    </label>
                  ))}
              </div>
            )}
          </Popover>
        )}
        <Popover
          align="right"
          label={
            <>
              <Download />
              Download
            </>
          }
        >
          {(close) => (
            <div className="menu">
              {Object.entries(FILES).map(([extension, label]) => (
                <a key={extension} href={downloadAddress(filters, extension)} download onClick={close}>
                  {label}
                </a>
              ))}
            </div>
          )}
        </Popover>
      </div>
    </div>
  );
}
