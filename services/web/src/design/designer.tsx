import { type ReactNode, useState } from "react";
import { Link, useNavigate } from "react-router";
import { useHub } from "../api/catalog.js";
import { failedWith } from "../api/client.js";
import { changeCompound, compoundPath, readCompound, type Versioned } from "../api/compounds.js";
import { DuplicateLinks, useAnalysis } from "../chemistry/structure.js";
import { type Entries, Form } from "../controls/form.js";
import { Problem } from "../controls/states.js";
import type { Sketch } from "../sketcher/sketch.js";
import { Sketcher } from "../sketcher/sketcher.js";
import { createAt, Destination } from "./destination.js";
import { dropDraft, keepDraft, readDraft } from "./draft.js";
import { Neighbours } from "./neighbours.js";
import { Properties } from "./properties.js";

interface Props {
  /** The compound that the drawing begins as, with a molfile for its source. */
  start?: Versioned;
  /** Whether saving replaces that compound's structure. */
  editing?: boolean;
  designSetId: string | null;
}

export function Designer({ start, editing = false, designSetId }: Props): ReactNode {
  const navigate = useNavigate();
  const [sketch, setSketch] = useState<Sketch>();
  const owner = `${useHub().user.user_id} ${start?.compound.content_id ?? ""}`;
  // An edit is not resumed: it would be saved over changes that its author never saw.
  const [restored, setRestored] = useState(editing ? undefined : readDraft(owner));
  const original = start?.compound.source ?? "";
  const [molfile, setMolfile] = useState(restored ?? original);
  /** The version that the user has been told of, after a conflict. */
  const [overtakenBy, setOvertakenBy] = useState<string>();
  const analysis = useAnalysis(molfile, true);
  const edited = editing ? start : undefined;
  const duplicates = analysis.data?.duplicates.filter(({ content_id }) => content_id !== edited?.compound.content_id);
  const title = edited ? "Edit the structure" : "New compound";

  function follow(drawn: string): void {
    setMolfile(drawn);
    if (!editing) keepDraft({ owner, molfile: drawn });
  }
  function startOver(): void {
    dropDraft();
    setRestored(undefined);
    setMolfile(original);
    setSketch(undefined);
  }
  async function replace({ compound, etag }: Versioned, source: string): Promise<string> {
    try {
      await changeCompound(compound.content_id, { source }, overtakenBy ?? etag);
      return compound.content_id;
    } catch (error) {
      if (!failedWith(error, 412)) throw error;
      const now = await readCompound(compound.content_id, "mol:V3");
      setOvertakenBy(now.etag);
      const what =
        now.compound.source === compound.source ? "this compound, though not its structure" : "this structure";
      throw new Error(`Not saved: someone else has changed ${what}. Save again to put yours in its place.`, {
        cause: error,
      });
    }
  }
  async function save(entries: Entries): Promise<void> {
    // The panel follows the drawing after a pause, so what is saved comes from the editor itself.
    const source = await sketch?.read();
    if (!source) throw new Error("Draw a structure first.");
    const id = edited ? await replace(edited, source) : (await createAt(entries, source)).content_id;
    await navigate(compoundPath(id), { flushSync: true });
    if (!edited) dropDraft();
  }

  return (
    <main className="designer" tabIndex={-1}>
      <title>{`${title} · Retort`}</title>
      <div className="bench">
        <header className="heading">
          <h1>{title}</h1>
          {start && (
            <span className="muted">
              {edited ? "of" : "from"}{" "}
              <Link to={compoundPath(start.compound.content_id)} target="_blank">
                {start.compound.id}
              </Link>
            </span>
          )}
          <span className="grow" />
          {restored && (
            <>
              <span className="muted">Your unsaved drawing is back.</span>
              <button onClick={startOver}>Start over</button>
            </>
          )}
        </header>
        <Sketcher key={restored} initial={restored ?? original} onReady={setSketch} onChange={follow} />
        <Problem error={start?.compound.formattedSourceError} />
        <Form action={edited ? "Save structure" : "Save compound"} layout="row" write={save}>
          {!edited && <Destination projectId={start?.compound.project_id} designSetId={designSetId} />}
        </Form>
      </div>
      <div className="insight stack" aria-busy={analysis.isPlaceholderData}>
        {analysis.error ? (
          <Problem error={analysis.error} />
        ) : (
          <p className={duplicates?.length ? "notice warning" : duplicates ? "notice" : "notice idle"} role="status">
            <span>
              {!duplicates ? (
                "Draw a structure, or paste SMILES into the editor."
              ) : duplicates.length > 0 ? (
                <DuplicateLinks duplicates={duplicates} />
              ) : (
                "No other compound that you can see has this structure."
              )}
            </span>
          </p>
        )}
        <Properties now={analysis.data?.properties} before={start?.compound} />
        <Neighbours molfile={analysis.data ? molfile : ""} />
      </div>
    </main>
  );
}
