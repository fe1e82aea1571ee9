import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "react-router";
import { useHub } from "../api/catalog.js";
import { type Changes, useAddress } from "./address.js";
import { SectionDialog, type SectionDraft } from "./section-dialog.js";

const WHOLE_PROJECT: Changes = { hypothesis_content_ids: undefined, designset_content_ids: undefined };
/** Another project has other data. */
const NO_COLUMNS: Changes = { where: [], columns: [], sort: [], x: [], y: [], xlog: [], ylog: [] };

export function ProjectTree(): ReactNode {
  const { projects, hypotheses, designSets, mayWrite } = useHub();
  const { projectId, filters, linkTo, change } = useAddress();
  const [draft, setDraft] = useState<SectionDraft>();
  const open = filters.designset_content_ids?.[0] ?? filters.hypothesis_content_ids?.[0];
  const writable = projectId !== undefined && mayWrite(projectId);
  const entry = (title: string, parameter?: string, id?: string): ReactNode => (
    <Link
      className="clip"
      title={title}
      aria-current={open === id ? "page" : undefined}
      to={linkTo({ ...WHOLE_PROJECT, ...(parameter && { [parameter]: id }) })}
    >
      {title}
    </Link>
  );
  return (
    <nav className="tree" aria-label="Project">
      <select
        aria-label="Project"
        value={projectId ?? ""}
        onChange={({ target }) => change({ ...WHOLE_PROJECT, ...NO_COLUMNS, project_id: target.value })}
      >
        <option value="">All projects</option>
        {projects.map(({ project_id, label }) => (
          <option key={project_id} value={project_id}>
            {label}
          </option>
        ))}
      </select>
      {entry("All compounds")}
      <ul>
        {hypotheses
          .filter(({ project_id }) => project_id === projectId)
          .map(({ content_id, title, project_id }) => (
            <li key={content_id}>
              <div className="hypothesis">
                {entry(title, "hypothesis_content_ids", content_id)}
                {writable && (
                  <button
                    className="quiet small reveal"
                    title="New design set"
                    aria-label={`New design set in ${title}`}
                    onClick={() => setDraft({ projectId: project_id, parentId: content_id })}
                  >
                    <Plus />
                  </button>
                )}
              </div>
              <ul>
                {designSets
                  .filter(({ parent_content_id }) => parent_content_id === content_id)
                  .map((set) => (
                    <li key={set.content_id}>{entry(set.title, "designset_content_ids", set.content_id)}</li>
                  ))}
              </ul>
            </li>
          ))}
      </ul>
      {writable && (
        <button className="quiet" onClick={() => setDraft({ projectId })}>
          <Plus />
          New hypothesis
        </button>
      )}
      {draft && <SectionDialog {...draft} onClose={() => setDraft(undefined)} />}
    </nav>
  );
}
