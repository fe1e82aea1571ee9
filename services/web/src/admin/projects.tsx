import { type ReactNode, useState } from "react";
import { Link } from "react-router";
import { useWrite } from "../api/cache.js";
import { useHub, useMembers } from "../api/catalog.js";
import { api, type Schemas } from "../api/client.js";
import { formatDay } from "../chemistry/values.js";
import { Chip } from "../controls/badges.js";
import { type Entries, Field, Form, Options } from "../controls/form.js";
import { Dialog } from "../controls/overlays.js";
import { Loaded, Problem } from "../controls/states.js";
import { useUsers } from "./users.js";

type Project = Schemas["Project"];

export function Projects(): ReactNode {
  const { projects } = useHub();
  const [open, setOpen] = useState<{ project?: Project }>();
  const [membersOf, setMembersOf] = useState<Project>();
  return (
    <section className="card wide" aria-label="Projects">
      <div className="row">
        <h2 className="grow">Projects</h2>
        <button className="primary" onClick={() => setOpen({})}>
          New project
        </button>
      </div>
      {projects.length === 0 ? (
        <p className="muted">There are no projects yet.</p>
      ) : (
        <table className="list">
          <thead>
            <tr>
              <th>Key</th>
              <th>Label</th>
              <th>Read by</th>
              <th>Last change</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {projects.map((project) => (
              <tr key={project.project_id}>
                <td>
                  <Link className="id" to={`/compounds?project_id=${project.project_id}`}>
                    {project.key}
                  </Link>
                </td>
                <td>{project.label}</td>
                <td>{project.open ? "Every user" : "Members"}</td>
                <td>{formatDay(project.last_used)}</td>
                <td className="end">
                  <button aria-label={`Members of ${project.key}`} onClick={() => setMembersOf(project)}>
                    Members
                  </button>{" "}
                  <button aria-label={`Edit ${project.key}`} onClick={() => setOpen({ project })}>
                    Edit
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {open && <ProjectDialog project={open.project} onClose={() => setOpen(undefined)} />}
      {membersOf && (
        <Dialog title={`Members of ${membersOf.label}`} onClose={() => setMembersOf(undefined)}>
          <Members {...membersOf} />
        </Dialog>
      )}
    </section>
  );
}

function ProjectDialog({ project, onClose }: { project: Project | undefined; onClose: () => void }): ReactNode {
  function save({ text, has }: Entries): Promise<unknown> {
    const body = { key: text("key"), label: text("label") || undefined, open: has("open") };
    return project
      ? api.PATCH("/api/projects/{project_id}", { params: { path: { project_id: project.project_id } }, body })
      : api.POST("/api/projects", { body });
  }
  return (
    <Dialog title={project ? `Edit ${project.key}` : "New project"} onClose={onClose}>
      <Form action={project ? "Save" : "Create"} write={save} onDone={onClose} onCancel={onClose}>
        <Field label="Key">
          <input name="key" defaultValue={project?.key} placeholder="Short, such as JAK2" required />
        </Field>
        <Field label="Label">
          <input name="label" defaultValue={project?.label} />
        </Field>
        <label className="inline">
          <input type="checkbox" name="open" defaultChecked={project?.open} />
          Every user may read it
        </label>
      </Form>
    </Dialog>
  );
}

function Members({ project_id }: Project): ReactNode {
  const members = useMembers(project_id);
  const path = "/api/projects/{project_id}/members/{username}";
  const remove = useWrite((username: string) => api.DELETE(path, { params: { path: { project_id, username } } }));
  const others =
    useUsers().data?.filter(
      ({ user_id, active }) => active && !members.data?.some((member) => member.user_id === user_id),
    ) ?? [];
  return (
    <div className="stack">
      <Loaded query={members}>
        {(list) => (
          <div className="row tags">
            {list.length === 0 && <p className="muted">It has no members.</p>}
            {list.map(({ username }) => (
              <Chip key={username} name={username} onRemove={() => remove.mutate(username)} />
            ))}
          </div>
        )}
      </Loaded>
      <Problem error={remove.error} />
      {others.length > 0 && (
        <Form
          action="Add member"
          layout="row"
          write={({ text }) => api.PUT(path, { params: { path: { project_id, username: text("username") } } })}
        >
          <select className="grow" name="username" aria-label="User">
            <Options values={others.map(({ username }) => username)} />
          </select>
        </Form>
      )}
    </div>
  );
}
