import { type ReactNode, useState } from "react";
import { useHub } from "../api/catalog.js";
import { api, body, type Compound } from "../api/client.js";
import { type Entries, Field } from "../controls/form.js";
import { DesignSetOptions, ProjectOptions, useWritableProject } from "../controls/places.js";
import { lastProject } from "../shell/last-project.js";

/** The fields of a form that say where new compounds go. */
export function Destination({
  projectId,
  designSetId,
}: {
  projectId?: number;
  designSetId?: string | null;
}): ReactNode {
  const designSet = useHub().designSets.find(({ content_id }) => content_id === designSetId);
  const [wished, setWished] = useState(designSet?.project_id ?? projectId ?? lastProject());
  const project = useWritableProject(wished);
  if (project === undefined)
    return <p className="notice">To save compounds, ask an administrator to make you a member of a project.</p>;
  return (
    <>
      <Field label="Project">
        <select name="project" value={project} onChange={({ target }) => setWished(Number(target.value))}>
          <ProjectOptions />
        </select>
      </Field>
      <Field label="Design set">
        <select key={project} name="designSet" defaultValue={designSet?.content_id}>
          <DesignSetOptions projectId={project} />
        </select>
      </Field>
      <label className="inline">
        <input type="checkbox" name="private" />
        Private
      </label>
    </>
  );
}

export async function createAt({ text, has }: Entries, source: string): Promise<Pick<Compound, "content_id" | "id">> {
  if (!has("project")) throw new Error("You are not a member of any project.");
  const place = { project_id: Number(text("project")), designset_content_id: text("designSet") || null };
  return body(
    api.POST("/api/compounds", {
      params: { query: { format: "smiles" } },
      body: { source, ...place, private: has("private") },
    }),
  );
}
