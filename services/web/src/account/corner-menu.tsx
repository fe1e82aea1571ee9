import { useMutation } from "@tanstack/react-query";
import { ChevronDown } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useHub } from "../api/catalog.js";
import { api } from "../api/client.js";
import { type Entries, Field, Form } from "../controls/form.js";
import { Dialog, Popover } from "../controls/overlays.js";
import { Problem } from "../controls/states.js";
import { ApiKeys } from "./api-keys.js";

export function CornerMenu(): ReactNode {
  const { user } = useHub();
  const [dialog, setDialog] = useState<"keys" | "password">();
  // Loading the page anew drops every structure that it holds.
  const signOut = useMutation({
    mutationFn: () => api.DELETE("/auth/session"),
    onSuccess() {
      sessionStorage.clear();
      location.assign("/sign-in");
    },
  });
  const onClose = (): void => setDialog(undefined);
  return (
    <>
      <Popover
        className="quiet"
        align="right"
        label={
          <>
            {user.displayName}
            <ChevronDown />
          </>
        }
      >
        {(close) => {
          const open = (name: typeof dialog) => () => {
            close();
            setDialog(name);
          };
          return (
            <div className="menu">
              {user.permissions.some((held) => held === "ACCESS_REST_API" || held === "ADMIN") && (
                <button onClick={open("keys")}>API keys</button>
              )}
              {user.has_password && <button onClick={open("password")}>Change password</button>}
              <a href="/docs" target="_blank">
                API reference
              </a>
              <button onClick={() => signOut.mutate()}>Sign out</button>
              <Problem error={signOut.error} />
            </div>
          );
        }}
      </Popover>
      {dialog === "keys" && (
        <Dialog title="API keys" size="medium" onClose={onClose}>
          <ApiKeys />
        </Dialog>
      )}
      {dialog === "password" && (
        <Dialog title="Change password" onClose={onClose}>
          <PasswordForm />
        </Dialog>
      )}
    </>
  );
}

async function changePassword({ text }: Entries): Promise<void> {
  if (text("new") !== text("again")) throw new Error("The two new passwords differ.");
  await api.POST("/api/user/password", { body: { current_password: text("current"), new_password: text("new") } });
}

function PasswordForm(): ReactNode {
  const [changed, setChanged] = useState(false);
  if (changed)
    return (
      <p className="notice" role="status">
        Your password is changed, and your other browsers are signed out.
      </p>
    );
  return (
    <Form action="Change password" write={changePassword} onDone={() => setChanged(true)}>
      <Field label="Current password">
        <input name="current" type="password" autoComplete="current-password" required />
      </Field>
      <Field label="New password">
        <input name="new" type="password" autoComplete="new-password" minLength={8} required />
      </Field>
      <Field label="New password again">
        <input name="again" type="password" autoComplete="new-password" required />
      </Field>
    </Form>
  );
}
