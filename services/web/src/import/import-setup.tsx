import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useId, useState } from "react";
import { useWrite } from "../api/cache.js";
import { useHub } from "../api/catalog.js";
import type { Schemas } from "../api/client.js";
import { counted } from "../chemistry/values.js";
import { entriesOf, Field, Options } from "../controls/form.js";
import { ProjectOptions, StatusOptions } from "../controls/places.js";
import { Loading, Problem } from "../controls/states.js";
import { ColumnMapping, type Mapping, PreviewRows } from "./preview.js";
import { previewImport, type Settings, startImport } from "./send-file.js";

interface Props {
  file: File;
  projectId: number;
  onStarted: (session: number, projectId: number) => void;
}

function readDefaults(form: HTMLFormElement): Settings {
  const { text } = entriesOf(form);
  return {
    hypothesis_title: text("hypothesis").trim(),
    designset_title: text("designSet").trim(),
    status_label: text("status"),
    add_tags: [text("tags").trim()],
  };
}

export function ImportSetup({ file, projectId, onStarted }: Props): ReactNode {
  const { hypotheses, designSets } = useHub();
  const id = useId();
  const [project_id, setProject] = useState(projectId);
  const [mapping, setMapping] = useState<Mapping>({});
  const [reading, setReading] = useState<Settings>({});
  const settings = { project_id, mapping: JSON.stringify(mapping), ...reading };
  const preview = useQuery({
    queryKey: ["preview", id, settings],
    queryFn: ({ signal }) => previewImport(file, settings, signal),
    placeholderData: keepPreviousData,
    staleTime: "static",
  });
  // A mapping that the hub refuses must leave the columns on screen, to be put right.
  const [lastGood, setLastGood] = useState<Schemas["ImportPreview"]>();
  if (preview.data && preview.data !== lastGood) setLastGood(preview.data);
  const start = useWrite(async (defaults: Settings) =>
    onStarted(await startImport(file, { ...settings, ...defaults }), project_id),
  );
  const titles = (sections: Schemas["Hypothesis"][]): ReactNode => (
    <Options
      values={new Set(sections.filter((section) => section.project_id === project_id).map(({ title }) => title))}
    />
  );
  const option = (name: "sheet" | "encoding" | "delimiter" | "decimal", label: string): ReactNode => (
    <Field label={label}>
      <input
        placeholder="Detected"
        onBlur={({ target }) => setReading({ ...reading, [name]: target.value || undefined })}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
      />
    </Field>
  );

  return (
    <>
      <form
        className="card row"
        onSubmit={(event) => {
          event.preventDefault();
          start.mutate(readDefaults(event.currentTarget));
        }}
      >
        <Field label="Project">
          <select value={project_id} onChange={({ target }) => setProject(Number(target.value))}>
            <ProjectOptions />
          </select>
        </Field>
        <Field label="Hypothesis">
          <input name="hypothesis" list={`${id}h`} placeholder="None" />
        </Field>
        <Field label="Design set">
          <input name="designSet" list={`${id}d`} placeholder="None" />
        </Field>
        <Field label="Status">
          <select name="status">
            <StatusOptions />
          </select>
        </Field>
        <Field label="Tags">
          <input name="tags" placeholder="hinge, round 3" />
        </Field>
        <datalist id={`${id}h`}>{titles(hypotheses)}</datalist>
        <datalist id={`${id}d`}>{titles(designSets)}</datalist>
        <div className="actions">
          <button className="primary" disabled={!preview.data || preview.isFetching || start.isPending}>
            {start.isPending ? "Sending…" : `Import ${lastGood ? counted(lastGood.total_count, "row") : ""}`}
          </button>
        </div>
      </form>
      <Problem error={start.error ?? preview.error} />
      {preview.isPending && <Loading what="Reading the file" />}
      {lastGood?.notes.map((note) => (
        <p key={note} className="notice idle">
          {note}
        </p>
      ))}
      {(lastGood ?? preview.error) && (
        <section className="card" aria-label="Columns">
          <h2>Columns</h2>
          {lastGood ? (
            <ColumnMapping columns={lastGood.columns} mapping={mapping} onChange={setMapping} />
          ) : (
            <Field label="If the structures were not found, name their column">
              <input
                onBlur={({ target }) => setMapping(target.value ? { [target.value]: "source" } : {})}
                onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
              />
            </Field>
          )}
          <details>
            <summary>How the file is read</summary>
            <div className="row">
              {option("sheet", "Worksheet")}
              {option("encoding", "Encoding")}
              {option("delimiter", "Delimiter")}
              {option("decimal", "Decimal mark")}
            </div>
          </details>
        </section>
      )}
      {preview.data && <PreviewRows preview={preview.data} stale={preview.isPlaceholderData} />}
    </>
  );
}
