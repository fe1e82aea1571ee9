import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { api, body, type Schemas } from "../api/client.js";
import { Chip } from "../controls/badges.js";
import { type Entries, Field, Form } from "../controls/form.js";
import { Dialog } from "../controls/overlays.js";
import { Loaded } from "../controls/states.js";

type User = Schemas["User"];
type Permission = User["permissions"][number];

const PERMISSIONS: Record<Permission, string> = {
  ACCESS_REST_API: "Make and use API keys",
  IMPORT: "Import rows owned by others",
  READ_ALL: "Read every project",
  ADMIN: "Administer the hub",
};

export function useUsers(): UseQueryResult<User[]> {
  return useQuery({ queryKey: ["users"], queryFn: () => body(api.GET("/api/users")) });
}

export function Users(): ReactNode {
  const [open, setOpen] = useState<{ user?: User }>();
  return (
    <section className="card wide" aria-label="Users">
      <div className="row">
        <h2 className="grow">Users</h2>
        <button className="primary" onClick={() => setOpen({})}>
          New user
        </button>
      </div>
      <Loaded query={useUsers()}>
        {(users) => (
          <table className="list">
            <thead>
              <tr>
                <th>Username</th>
                <th>Name</th>
                <th>Permissions</th>
                <th>Account</th>
                <td />
              </tr>
            </thead>
            <tbody>
              {users.map((user) => (
                <tr key={user.user_id} className={user.active ? undefined : "muted"}>
                  <td>
                    <strong>{user.username}</strong>
                  </td>
                  <td>{user.displayName}</td>
                  <td>
                    <div className="row tags">
                      {user.permissions.map((name) => (
                        <Chip key={name} name={name} />
                      ))}
                    </div>
                  </td>
                  <td>{user.active ? "Active" : "Deactivated"}</td>
                  <td className="end">
                    <button aria-label={`Edit ${user.username}`} onClick={() => setOpen({ user })}>
                      Edit
                    </button>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Loaded>
      {open && <UserDialog user={open.user} onClose={() => setOpen(undefined)} />}
    </section>
  );
}

function UserDialog({ user, onClose }: { user: User | undefined; onClose: () => void }): ReactNode {
  function save({ text, all, has }: Entries): Promise<unknown> {
    const record = {
      username: text("username"),
      displayName: text("displayName") || undefined,
      password: text("password") || undefined,
      permissions: all("permissions") as Permission[],
      active: has("active"),
    };
    return user
      ? api.PATCH("/api/users/{user_id}", { params: { path: { user_id: user.user_id } }, body: record })
      : api.POST("/api/users", { body: record });
  }
  const held: string[] = user?.permissions ?? ["ACCESS_REST_API"];
  return (
    <Dialog title={user ? `Edit ${user.username}` : "New user"} onClose={onClose}>
      <Form action={user ? "Save" : "Create"} write={save} onDone={onClose} onCancel={onClose}>
        <Field label="Username">
          <input name="username" defaultValue={user?.username} autoComplete="off" required />
        </Field>
        <Field label="Display name">
          <input name="displayName" defaultValue={user?.displayName} />
        </Field>
        <Field label="Password">
          <input
            name="password"
            type="password"
            minLength={8}
            autoComplete="new-password"
            placeholder={user ? "Unchanged" : "None, for single sign-on"}
          />
        </Field>
        <fieldset>
          <legend>Permissions</legend>
          {Object.entries(PERMISSIONS).map(([name, meaning]) => (
            <label key={name} className="inline">
              <input type="checkbox" name="permissions" value={name} defaultChecked={held.includes(name)} />
              <span className="grow">{meaning}</span>
              <code className="muted">{name}</code>
            </label>
          ))}
        </fieldset>
        <label className="inline">
          <input type="checkbox" name="active" defaultChecked={user?.active ?? true} />
          Active
        </label>
      </Form>
    </Dialog>
  );
}
