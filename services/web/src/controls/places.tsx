import type { ReactNode } from "react";
import { useHub, useMembers } from "../api/catalog.js";
import { Options } from "./form.js";

export function DesignSetOptions({ projectId }: { projectId: number | undefined }): ReactNode {
  const { hypotheses, designSets } = useHub();
  return (
    <>
      <option value="">No design set</option>
      {hypotheses
        .filter(({ project_id }) => project_id === projectId)
        .map((hypothesis) => (
          <optgroup key={hypothesis.content_id} label={hypothesis.title}>
            {designSets
              .filter(({ parent_content_id }) => parent_content_id === hypothesis.content_id)
              .map(({ content_id, title }) => (
                <option key={content_id} value={content_id}>
                  {title}
                </option>
              ))}
          </optgroup>
        ))}
    </>
  );
}

export function StatusOptions(): ReactNode {
  return <Options values={useHub().statuses.map(({ label }) => label)} />;
}

export function ProjectOptions(): ReactNode {
  const { projects, mayWrite } = useHub();
  return projects
    .filter(({ project_id }) => mayWrite(project_id))
    .map(({ project_id, label }) => (
      <option key={project_id} value={project_id}>
        {label}
      </option>
    ));
}

/** `current` stays in the list even if that user has left the project. */
export function AssigneeOptions({
  projectId,
  current,
}: {
  projectId: number | undefined;
  current?: string | null;
}): ReactNode {
  const names = new Map(useMembers(projectId).data?.map(({ username, displayName }) => [username, displayName]));
  if (current && !names.has(current)) names.set(current, current);
  return (
    <>
      <option value="">Nobody</option>
      <Options values={[...names.keys()]} label={(username) => names.get(username) ?? username} />
    </>
  );
}

/** The project to save into: the wished one if the user may write there, else the first where they may. */
export function useWritableProject(wished: number | undefined): number | undefined {
  const { projects, mayWrite } = useHub();
  const writable = projects.map(({ project_id }) => project_id).filter(mayWrite);
  return writable.find((id) => id === wished) ?? writable[0];
}
