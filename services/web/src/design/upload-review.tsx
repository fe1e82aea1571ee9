import { useQuery } from "@tanstack/react-query";
import { type ReactNode, type SubmitEvent, useState } from "react";
import { Link } from "react-router";
import { useBatch } from "../api/batch.js";
import { api, body, type Compound, failedWith } from "../api/client.js";
import { compoundPath, recordData } from "../api/compounds.js";
import { DuplicateLinks, Picture, useAnalysis } from "../chemistry/structure.js";
import { counted, formatValue, readValue } from "../chemistry/values.js";
import { entriesOf } from "../controls/form.js";
import { BatchProgress, Empty, Loaded, Problem } from "../controls/states.js";
import { createAt, Destination } from "./destination.js";

interface Uploaded {
  source: string | null;
  formattedSourceError?: string;
  name: string | null;
  properties: Record<string, string>;
}
type Saved = Pick<Compound, "content_id" | "id">;

const STEP = 24;

export function UploadReview({ upload }: { upload: string }): ReactNode {
  // Read once, since the link may expire while its structures are being looked at.
  const contents = useQuery({
    queryKey: ["upload", upload],
    queryFn: () => body(api.GET("/api/uploads/{cache}", { params: { path: { cache: upload } } })),
    staleTime: "static",
  });
  return (
    <main className="page stack" tabIndex={-1}>
      <title>Review an upload · Retort</title>
      {failedWith(contents.error, 404) ? (
        <Empty title="This link has expired">
          <p>Uploaded structures wait five minutes for review. Send them again from the program that they came from.</p>
          <Link className="button" to="/new/compound">
            Draw a compound instead
          </Link>
        </Empty>
      ) : (
        <Loaded query={contents}>
          {({ structures, errors }) => (
            <>
              <header className="heading">
                <h1>Review an upload</h1>
                <span className="muted">{counted(structures.length, "structure")}</span>
              </header>
              {errors.length > 0 && (
                <details className="notice warning" open={errors.length <= 3}>
                  <summary>{counted(errors.length, "record")} could not be read</summary>
                  {errors.map(({ record, message }) => (
                    <p key={record}>
                      Record {record}: {message}
                    </p>
                  ))}
                </details>
              )}
              <Review structures={structures} />
            </>
          )}
        </Loaded>
      )}
    </main>
  );
}

function Review({ structures }: { structures: Uploaded[] }): ReactNode {
  const [skipped, setSkipped] = useState<ReadonlySet<Uploaded>>(new Set());
  const [created, setCreated] = useState<ReadonlyMap<Uploaded, Saved>>(new Map());
  const [finished, setFinished] = useState<ReadonlySet<Uploaded>>(new Set());
  const [shown, setShown] = useState(STEP);
  const { progress, run } = useBatch<Uploaded>();
  const waiting = structures.filter((one) => one.source && !skipped.has(one) && !finished.has(one));
  const nameOf = (one: Uploaded): string => one.name || `Structure ${structures.indexOf(one) + 1}`;

  function save(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const entries = entriesOf(event.currentTarget);
    async function saveOne(one: Uploaded): Promise<void> {
      // A second try after a failure must finish the compound, not make it again.
      const compound = created.get(one) ?? (await createAt(entries, one.source ?? ""));
      setCreated((last) => new Map(last).set(one, compound));
      const data = entries.has("data") ? { ...(one.name && { Name: one.name }), ...one.properties } : {};
      for (const [name, text] of Object.entries(data)) await recordData(compound.content_id, name, readValue(text));
      setFinished((last) => new Set(last).add(one));
    }
    // One at a time, so that the IDs follow the order of the file.
    void run(waiting, saveOne, 1);
  }
  const toggle = (one: Uploaded): void =>
    setSkipped(new Set(skipped.has(one) ? [...skipped].filter((other) => other !== one) : [...skipped, one]));

  return (
    <>
      <form className="card row" onSubmit={save}>
        <Destination />
        <label className="inline">
          <input type="checkbox" name="data" defaultChecked />
          Keep names and data
        </label>
        <div className="actions">
          <button className="primary" disabled={waiting.length === 0 || progress?.running}>
            Save {counted(waiting.length, "compound")}
          </button>
        </div>
      </form>
      <BatchProgress progress={progress} name={nameOf} />
      <ul className="gallery">
        {structures.slice(0, shown).map((one, index) => (
          <Card
            key={index}
            uploaded={one}
            name={nameOf(one)}
            saved={created.get(one)}
            wanted={!skipped.has(one)}
            onToggle={progress?.running ? undefined : () => toggle(one)}
          />
        ))}
      </ul>
      {shown < structures.length && (
        <button onClick={() => setShown(shown + STEP)}>Show more ({structures.length - shown} left)</button>
      )}
    </>
  );
}

interface CardProps {
  uploaded: Uploaded;
  name: string;
  saved: Saved | undefined;
  wanted: boolean;
  onToggle: (() => void) | undefined;
}

function Card({ uploaded, name, saved, wanted, onToggle }: CardProps): ReactNode {
  const { data, error } = useAnalysis(uploaded.source);
  const lines = [
    ...(["Mass", "cLogP"] as const).map((key) => [key, formatValue(key, data?.properties[key] ?? null)]),
    ...Object.entries(uploaded.properties).slice(0, 3),
  ];
  return (
    <li className="tile">
      <label className="tile-head">
        {!saved && (
          <input
            type="checkbox"
            checked={wanted && uploaded.source !== null}
            disabled={!onToggle || !uploaded.source}
            onChange={onToggle}
          />
        )}
        <strong className="clip">{name}</strong>
      </label>
      <Picture svg={data?.source} label={`Structure of ${name}`} />
      <dl>
        {lines.map(([key, value], index) => (
          <div key={index}>
            <dt className="clip">{key}</dt>
            <dd className="clip">{value}</dd>
          </div>
        ))}
      </dl>
      <Problem error={uploaded.formattedSourceError ?? error} />
      {saved ? (
        <p className="notice">
          <span>
            Saved as <Link to={compoundPath(saved.content_id)}>{saved.id}</Link>
          </span>
        </p>
      ) : (
        data &&
        data.duplicates.length > 0 && (
          <p className="notice warning">
            <span>
              <DuplicateLinks duplicates={data.duplicates} />
            </span>
          </p>
        )
      )}
    </li>
  );
}
