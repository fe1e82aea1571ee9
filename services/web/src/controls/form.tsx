import type { ReactNode, SubmitEvent } from "react";
import { useWrite } from "../api/cache.js";
import { Problem } from "./states.js";

export interface Entries {
  text: (name: string) => string;
  has: (name: string) => boolean;
  all: (name: string) => string[];
}

export function entriesOf(form: HTMLFormElement): Entries {
  const data = new FormData(form);
  const all = (name: string): string[] => data.getAll(name).filter((value) => typeof value === "string");
  return { all, text: (name) => all(name)[0] ?? "", has: (name) => data.has(name) };
}

interface Props {
  action: string;
  write: (entries: Entries) => Promise<unknown>;
  onDone?: () => void;
  onCancel?: () => void;
  layout?: "stack" | "row";
  tone?: "primary" | "danger" | "plain";
  children?: ReactNode;
}

/** A form that writes to the hub. What was typed stays until the write has succeeded. */
export function Form({
  action,
  write,
  onDone,
  onCancel,
  layout = "stack",
  tone = "primary",
  children,
}: Props): ReactNode {
  const { mutateAsync, isPending, error } = useWrite(write);
  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (isPending) return;
    const form = event.currentTarget;
    const finish = (): void => {
      form.reset();
      onDone?.();
    };
    mutateAsync(entriesOf(form)).then(finish, () => undefined);
  }
  return (
    <form className={layout} onSubmit={submit}>
      {children}
      <Problem error={error} />
      <div className="actions">
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
        <button className={tone} aria-disabled={isPending}>
          {action}
        </button>
      </div>
    </form>
  );
}

export function Field({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

export function Options({
  values,
  label = String,
}: {
  /** Not an iterator, which would be empty the second time that it is rendered. */
  values: readonly string[] | ReadonlySet<string>;
  label?: (value: string) => string;
}): ReactNode {
  return [...values].map((value) => (
    <option key={value} value={value}>
      {label(value)}
    </option>
  ));
}
