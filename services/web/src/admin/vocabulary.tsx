import { type ReactNode, useState } from "react";
import { useHub } from "../api/catalog.js";
import { api, type Schemas } from "../api/client.js";
import { Status } from "../controls/badges.js";
import { type Entries, Field, Form, Options } from "../controls/form.js";

type FieldType = Schemas["Field"]["type"];

export function Statuses(): ReactNode {
  return (
    <section className="card" aria-label="Statuses">
      <h2>Statuses</h2>
      <p className="muted">
        The steps of a compound, and the lanes of the board. A status cannot be renamed or removed.
      </p>
      <table className="list">
        <thead>
          <tr>
            <th>Label</th>
            <th>ID</th>
          </tr>
        </thead>
        <tbody>
          {useHub().statuses.map(({ status_id, label }) => (
            <tr key={status_id}>
              <td>
                <Status label={label} />
              </td>
              <td>{status_id}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Form
        action="Add status"
        layout="row"
        write={({ text }) => api.POST("/api/statuses", { body: { label: text("label") } })}
      >
        <Field label="New status">
          <input name="label" maxLength={200} required />
        </Field>
      </Form>
    </section>
  );
}

export function Fields(): ReactNode {
  const { fields } = useHub();
  const [type, setType] = useState<FieldType>("text");
  function add({ text }: Entries): Promise<unknown> {
    const choices =
      type === "choice"
        ? text("choices")
            .split("\n")
            .map((line) => line.trim())
            .filter(Boolean)
        : undefined;
    return api.POST("/api/fields", { body: { name: text("name"), label: text("label") || undefined, type, choices } });
  }
  return (
    <section className="card" aria-label="Fields">
      <h2>Fields</h2>
      <p className="muted">Typed values that every compound can have. A field cannot be changed or removed.</p>
      {fields.length > 0 && (
        <table className="list">
          <thead>
            <tr>
              <th>Name</th>
              <th>Label</th>
              <th>Type</th>
              <th>Choices</th>
            </tr>
          </thead>
          <tbody>
            {fields.map((field) => (
              <tr key={field.name}>
                <td>
                  <code>{field.name}</code>
                </td>
                <td>{field.label}</td>
                <td>{field.type}</td>
                <td>{field.choices.join(", ")}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <Form action="Add field" layout="row" write={add} onDone={() => setType("text")}>
        <Field label="Name">
          <input name="name" maxLength={200} required />
        </Field>
        <Field label="Label">
          <input name="label" maxLength={200} />
        </Field>
        <Field label="Type">
          <select onChange={({ target }) => setType(target.value as FieldType)}>
            <Options values={["text", "number", "date", "choice"] satisfies FieldType[]} />
          </select>
        </Field>
        {type === "choice" && (
          <Field label="Choices, one a line">
            <textarea name="choices" rows={3} required />
          </Field>
        )}
      </Form>
    </section>
  );
}
