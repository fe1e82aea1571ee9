import type { ReactNode } from "react";
import { useWrite } from "../api/cache.js";
import { useHub } from "../api/catalog.js";
import type { BodyOf, Compound } from "../api/client.js";
import { addTag, changeCompound, recordData, removeTag, setField, useColumns } from "../api/compounds.js";
import { dataName, formatMoment, formatValue, readValue, valueOf } from "../chemistry/values.js";
import { Chip, Status } from "../controls/badges.js";
import { type Entries, Form, Options } from "../controls/form.js";
import { AssigneeOptions, DesignSetOptions, StatusOptions } from "../controls/places.js";
import { Loaded, Problem } from "../controls/states.js";
import { InPlace } from "./in-place.js";

interface Props {
  compound: Compound;
  /** Absent if the user may not edit. */
  etag: string | undefined;
}

export function Fact({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return children === null || children === "" ? null : (
    <div>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

export function Details({ compound, etag }: Props): ReactNode {
  const { user, isAdmin } = useHub();
  const { content_id, project_id, assignee_username } = compound;
  const changing = (changes: (text: string) => BodyOf<"changeCompound">) => (text: string, version: string) =>
    changeCompound(content_id, changes(text), version);
  const isOwn = isAdmin || compound.author_username === user.username;
  return (
    <section className="card" aria-label="Details">
      <h2>Details</h2>
      <dl className="facts">
        <InPlace
          label="Status"
          etag={etag}
          value={compound.status ?? ""}
          options={<StatusOptions />}
          save={changing((status_label) => ({ status_label }))}
        >
          <Status label={compound.status} />
        </InPlace>
        <InPlace
          label="Assignee"
          etag={etag}
          value={assignee_username ?? ""}
          shown={compound.assignee}
          options={<AssigneeOptions projectId={project_id} current={assignee_username} />}
          save={changing((text) => ({ assignee_username: text || null }))}
        />
        <InPlace
          label="Design set"
          etag={etag}
          value={compound.designset_content_id ?? ""}
          shown={compound.designset_title}
          options={<DesignSetOptions projectId={project_id} />}
          save={changing((text) => ({ designset_content_id: text || null }))}
        />
        <InPlace
          label="Visibility"
          etag={isOwn ? etag : undefined}
          value={compound.private ? "Private" : "Shared"}
          options={<Options values={["Shared", "Private"]} />}
          save={changing((text) => ({ private: text === "Private" }))}
        />
        <InPlace
          label="Substance ID"
          etag={etag}
          value={compound.substance_id ?? ""}
          save={changing((text) => ({ substance_id: text.trim() || null }))}
        />
        <Fact label="Virtual ID">{compound.virtual_id}</Fact>
        <Fact label="Earlier IDs">{compound.previous_ids.filter((id) => id !== compound.virtual_id).join(", ")}</Fact>
        <Fact label="External ID">{compound.external_id}</Fact>
        <Fact label="Source system">{compound.source_system}</Fact>
        <Fact label="Created">
          {formatMoment(compound.create_date)} by {compound.author}
        </Fact>
        <Tags compound={compound} etag={etag} />
      </dl>
    </section>
  );
}

function Tags({ compound: { content_id, tags }, etag }: Props): ReactNode {
  const remove = useWrite((tag: string) => removeTag(content_id, tag));
  return (
    <Fact label="Tags">
      <div className="row tags">
        {tags.map((tag) => (
          <Chip key={tag} name={tag} onRemove={etag ? () => remove.mutate(tag) : undefined} />
        ))}
        {etag && (
          <Form action="Add tag" layout="row" tone="plain" write={({ text }) => addTag(content_id, text("tag"))}>
            <input name="tag" aria-label="New tag" placeholder="New tag" size={10} maxLength={200} required />
          </Form>
        )}
      </div>
      <Problem error={remove.error} />
    </Fact>
  );
}

export function Data({ compound, etag }: Props): ReactNode {
  const { content_id, project_id, virtual_id } = compound;
  const columns = useColumns({ registration_ids: [virtual_id], project_id: [project_id] });
  async function add({ text }: Entries): Promise<void> {
    const name = text("name").trim();
    const taken = columns.data?.some((column) => column.kind === "data" && dataName(compound, column.name) === name);
    if (taken) throw new Error(`${name} has a value already. Edit it above.`);
    await recordData(content_id, name, readValue(text("value")), etag);
  }
  return (
    <section className="card" aria-label="Data">
      <h2>Data</h2>
      <Loaded query={columns}>
        {(known) => {
          const keys = known
            .filter(({ kind, name }) => kind === "data" && valueOf(compound, name) !== null)
            .map(({ name }) => name);
          return keys.length === 0 ? (
            <p className="muted">Nothing has been recorded.</p>
          ) : (
            <dl className="facts">
              {keys.map((key) => (
                <InPlace
                  key={key}
                  label={dataName(compound, key)}
                  etag={etag}
                  value={String(valueOf(compound, key))}
                  shown={formatValue(key, valueOf(compound, key))}
                  save={(text, version) => recordData(content_id, dataName(compound, key), readValue(text), version)}
                />
              ))}
            </dl>
          );
        }}
      </Loaded>
      {etag && (
        <Form action="Add value" layout="row" tone="plain" write={add}>
          <input
            className="grow"
            name="name"
            aria-label="Data name"
            placeholder="Name, such as IC50 (nM)"
            maxLength={200}
            required
          />
          <input name="value" aria-label="Data value" placeholder="Value" size={8} required />
        </Form>
      )}
    </section>
  );
}

export function Fields({ compound, etag }: Props): ReactNode {
  const { fields } = useHub();
  const columns = useColumns({ registration_ids: [compound.virtual_id], project_id: [compound.project_id] }).data;
  if (fields.length === 0 || !columns) return null;
  const isKey = (key: string): boolean => columns.some(({ name, kind }) => kind === "field" && name === key);
  return (
    <section className="card" aria-label="Fields">
      <h2>Fields</h2>
      <dl className="facts">
        {fields.map(({ name, label, type, choices }) => {
          const value = String(valueOf(compound, isKey(name) ? name : `field.${name}`) ?? "");
          // A date input would show a date with a time as empty.
          const inputType = type === "choice" || (type === "date" && value.includes("T")) ? "text" : type;
          return (
            <InPlace
              key={name}
              label={label}
              etag={etag}
              value={value}
              type={inputType}
              options={type === "choice" && <Options values={["", ...choices]} label={(choice) => choice || "None"} />}
              save={(text, version) => setField(compound.content_id, name, text.trim() || null, version)}
            />
          );
        })}
      </dl>
    </section>
  );
}
