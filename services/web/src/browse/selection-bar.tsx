import { type ReactNode, type SubmitEvent, useState } from "react";
import { useBatch } from "../api/batch.js";
import { useHub } from "../api/catalog.js";
import { addTag, changeCompound, removeTag } from "../api/compounds.js";
import { counted } from "../chemistry/values.js";
import { entriesOf, Field } from "../controls/form.js";
import { Dialog } from "../controls/overlays.js";
import { AssigneeOptions, DesignSetOptions, StatusOptions } from "../controls/places.js";
import { BatchProgress, Problem } from "../controls/states.js";
import type { Picked, Selection } from "./selection.js";

interface Action {
  name: string;
  asks: string;
  /** Absent where the answer is typed. */
  Choices?: (props: { projectId: number | undefined }) => ReactNode;
  needsOneProject?: boolean;
  write: (id: string, answer: string) => Promise<unknown>;
}

const ACTIONS: Action[] = [
  { name: "Tag", asks: "Tag to add", write: addTag },
  { name: "Untag", asks: "Tag to remove", write: removeTag },
  {
    name: "Set status",
    asks: "Status",
    Choices: StatusOptions,
    write: (id, status_label) => changeCompound(id, { status_label }),
  },
  {
    name: "Assign",
    asks: "Assignee",
    Choices: AssigneeOptions,
    needsOneProject: true,
    write: (id, username) => changeCompound(id, { assignee_username: username || null }),
  },
  {
    name: "Move",
    asks: "Design set",
    Choices: DesignSetOptions,
    needsOneProject: true,
    write: (id, designSet) => changeCompound(id, { designset_content_id: designSet || null }),
  },
];

interface Props {
  selection: Selection;
  total: number;
  /** Shown even with nothing selected, for a view that must not change size under the pointer. */
  always: boolean;
}

export function SelectionBar({ selection, total, always }: Props): ReactNode {
  const { mayWrite } = useHub();
  const [action, setAction] = useState<Action>();
  const picked = [...selection.picked.values()];
  if (picked.length === 0 && !always) return <Problem error={selection.error} />;
  const projects = [...new Set(picked.map(({ project_id }) => project_id))];
  return (
    <section className="selection-bar" aria-label="Selection">
      <strong role="status">{picked.length.toLocaleString("en")} selected</strong>
      {picked.length < total && (
        <button className="quiet" disabled={selection.busy} onClick={selection.pickAll}>
          Select all {total.toLocaleString("en")}
        </button>
      )}
      <button className="quiet" disabled={picked.length === 0} onClick={() => selection.replace([])}>
        Clear
      </button>
      <div className="row trailing">
        {projects.every(mayWrite) ? (
          ACTIONS.map((one) => {
            const barred = one.needsOneProject && projects.length > 1;
            return (
              <button
                key={one.name}
                disabled={barred || picked.length === 0}
                title={barred ? "Select compounds of one project" : undefined}
                onClick={() => setAction(one)}
              >
                {one.name}
              </button>
            );
          })
        ) : (
          <span>Only a project’s members can change its compounds.</span>
        )}
      </div>
      <Problem error={selection.error} />
      {action && <ActionDialog action={action} picked={picked} onClose={() => setAction(undefined)} />}
    </section>
  );
}

function ActionDialog({
  action,
  picked,
  onClose,
}: {
  action: Action;
  picked: Picked[];
  onClose: () => void;
}): ReactNode {
  const { progress, run, stop } = useBatch<Picked>();
  const { name, asks, Choices, write } = action;
  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const answer = entriesOf(event.currentTarget).text("answer");
    void run(picked, ({ content_id }) => write(content_id, answer)).then((complete) => complete && onClose());
  }
  return (
    <Dialog title={`${name}: ${counted(picked.length, "compound")}`} onClose={onClose}>
      <form className="stack" onSubmit={submit}>
        <Field label={asks}>
          {Choices ? (
            <select name="answer">
              <Choices projectId={picked[0]?.project_id} />
            </select>
          ) : (
            <input name="answer" maxLength={200} required />
          )}
        </Field>
        <BatchProgress progress={progress} name={({ id }) => id} />
        <div className="actions">
          <button type="button" onClick={progress?.running ? stop : onClose}>
            {progress?.running ? "Stop" : "Cancel"}
          </button>
          <button className="primary" disabled={progress?.running}>
            Apply
          </button>
        </div>
      </form>
    </Dialog>
  );
}
