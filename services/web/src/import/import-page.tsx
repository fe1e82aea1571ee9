import { FileUp } from "lucide-react";
import { type DragEvent, type ReactNode, useState } from "react";
import { useSearchParams } from "react-router";
import { FileButton } from "../controls/file-button.js";
import { useWritableProject } from "../controls/places.js";
import { Empty, Problem } from "../controls/states.js";
import { lastProject } from "../shell/last-project.js";
import { ImportProgress } from "./import-progress.js";
import { ImportSetup } from "./import-setup.js";

export function ImportPage(): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const [picked, setPicked] = useState<{ file: File; turn: number }>();
  const [problem, setProblem] = useState<string>();
  const [over, setOver] = useState(false);
  const projectId = useWritableProject(lastProject());
  const session = parameters.get("session");

  function pick([file, ...others]: File[]): void {
    setProblem(others.length > 0 ? "Drop one file at a time." : undefined);
    if (!file || others.length > 0) return;
    setPicked({ file, turn: (picked?.turn ?? 0) + 1 });
    if (session) setParameters({});
  }
  const dragging = (isOver: boolean) => (event: DragEvent) => {
    event.preventDefault();
    setOver(isOver);
    if (event.type === "drop") pick([...event.dataTransfer.files]);
  };
  function started(id: number, project: number): void {
    setParameters({ session: `${id}`, project_id: `${project}` });
    setPicked(undefined);
  }

  return (
    <main
      className="page stack"
      tabIndex={-1}
      onDragOver={dragging(true)}
      onDragLeave={dragging(false)}
      onDrop={dragging(false)}
    >
      <title>Import · Retort</title>
      <header className="heading">
        <h1>Import</h1>
        <span className="muted clip">{picked?.file.name}</span>
        <span className="grow" />
        {(picked ?? session) && <FileButton onPick={pick}>Choose another file</FileButton>}
      </header>
      <Problem error={problem} />
      {projectId === undefined ? (
        <Empty title="No project to import into">
          <p>Ask an administrator to make you a member of one.</p>
        </Empty>
      ) : session ? (
        <ImportProgress id={Number(session)} projectId={parameters.get("project_id") ?? ""} />
      ) : picked ? (
        <ImportSetup key={picked.turn} file={picked.file} projectId={projectId} onStarted={started} />
      ) : (
        <div className={over ? "drop over" : "drop"}>
          <FileUp />
          <h2>Drop a file here</h2>
          <p className="muted">
            SDF, MRV, SMILES, CSV, TSV or XLSX, gzipped or not. You see how it is read before anything is stored.
          </p>
          <FileButton onPick={pick}>Choose a file</FileButton>
        </div>
      )}
    </main>
  );
}
