import { ListFilter } from "lucide-react";
import type { ReactNode, SubmitEvent } from "react";
import { useHub } from "../api/catalog.js";
import type { Schemas } from "../api/client.js";
import { Chip } from "../controls/badges.js";
import { type Entries, entriesOf, Options } from "../controls/form.js";
import { Popover } from "../controls/overlays.js";
import { type Changes, NO_SEARCH, searchedIds, useAddress } from "./address.js";
import { isDrawn } from "./search-bar.js";

const PREFIXES = { status: "Status: ", assignee_username: "Assignee: ", tags: "Tag: ", where: "" } as const;
type ListName = keyof typeof PREFIXES;
const LISTS = Object.keys(PREFIXES) as ListName[];

export const NO_FILTERS: Changes = { ...NO_SEARCH, ...Object.fromEntries(LISTS.map((name) => [name, undefined])) };

export function FilterMenu({ known }: { known: Schemas["Column"][] }): ReactNode {
  const { statuses, user } = useHub();
  const { filters, change } = useAddress();
  function option(name: ListName, value: string, label = value): ReactNode {
    const values = filters[name] ?? [];
    const checked = values.includes(value);
    return (
      <label key={value} className="inline">
        <input
          type="checkbox"
          checked={checked}
          onChange={() => change({ [name]: checked ? values.filter((other) => other !== value) : [...values, value] })}
        />
        {label}
      </label>
    );
  }
  const adding =
    (name: ListName, read: (entries: Entries) => string, close: () => void) =>
    (event: SubmitEvent<HTMLFormElement>) => {
      event.preventDefault();
      change({ [name]: [...(filters[name] ?? []), read(entriesOf(event.currentTarget)).trim()] });
      close();
    };
  return (
    <Popover
      label={
        <>
          <ListFilter />
          Filter
        </>
      }
    >
      {(close) => (
        <div className="stack filters">
          <fieldset>
            <legend>Status</legend>
            {statuses.map(({ label }) => option("status", label))}
          </fieldset>
          <fieldset>
            <legend>Assignee</legend>
            {option("assignee_username", user.username, "Assigned to me")}
          </fieldset>
          <form onSubmit={adding("tags", ({ text }) => text("tag"), close)}>
            <fieldset className="row">
              <legend>Tag</legend>
              <input className="grow" name="tag" aria-label="Tag" required />
              <button aria-label="Add tag filter">Add</button>
            </fieldset>
          </form>
          <form onSubmit={adding("where", ({ all }) => all("part").join(" "), close)}>
            <fieldset className="row">
              <legend>Value</legend>
              <select className="grow" name="part" aria-label="Column" defaultValue="cLogP">
                <Options values={known.map(({ name }) => name)} />
              </select>
              <select name="part" aria-label="Comparison">
                <Options values={["<", "<=", "=", "!=", ">=", ">"]} />
              </select>
              <input name="part" aria-label="Value" size={5} required />
              <button aria-label="Add value filter">Add</button>
            </fieldset>
          </form>
        </div>
      )}
    </Popover>
  );
}

export function FilterChips(): ReactNode {
  const { filters, change } = useAddress();
  const search = isDrawn(filters.structure)
    ? "Drawn structure"
    : (filters.structure ?? searchedIds(filters)?.join(", "));
  return (
    <>
      {search && <Chip name={search} onRemove={() => change(NO_SEARCH)} />}
      {LISTS.flatMap((name) =>
        filters[name]?.map((value) => (
          <Chip
            key={name + value}
            name={PREFIXES[name] + value}
            onRemove={() => change({ [name]: filters[name]?.filter((other) => other !== value) })}
          />
        )),
      )}
    </>
  );
}
