import { Pencil } from "lucide-react";
import { type ReactNode, type SubmitEvent, useEffect, useRef, useState } from "react";
import { useWrite } from "../api/cache.js";
import { failedWith } from "../api/client.js";
import { entriesOf } from "../controls/form.js";
import { Problem } from "../controls/states.js";

interface Props {
  label: string;
  /** The stored value, as the editor spells it. */
  value: string;
  /** The stored value in words, where that differs. */
  shown?: string | null;
  /** Of the compound as it is on screen; absent if the user may not edit. */
  etag: string | undefined;
  save: (text: string, etag: string) => Promise<unknown>;
  type?: "date" | "number" | "text";
  options?: ReactNode;
  children?: ReactNode;
}

/** One line of a description list, whose value turns into its editor. */
export function InPlace({ label, value, shown = value, etag, save, type, options, children }: Props): ReactNode {
  // An edit quotes the version at which it began: the page may be read again behind the open editor.
  const [begunAt, setBegunAt] = useState<string>();
  const write = useWrite(({ text, version }: { text: string; version: string }) => save(text, version));
  const conflict = failedWith(write.error, 412);
  const opener = useRef<HTMLButtonElement>(null);
  const wasOpen = useRef(false);
  useEffect(() => {
    if (wasOpen.current) opener.current?.focus();
    wasOpen.current = begunAt !== undefined;
  }, [begunAt]);

  function close(): void {
    setBegunAt(undefined);
    write.reset();
  }
  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const text = entriesOf(event.currentTarget).text("value");
    if (write.isPending || !etag || !begunAt) return;
    if (text === value) close();
    else write.mutate({ text, version: conflict ? etag : begunAt }, { onSuccess: close });
  }

  const content = children ?? (shown || <span className="muted">–</span>);
  const editor = { name: "value", "aria-label": label, defaultValue: value, autoFocus: true };
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        {!etag ? (
          content
        ) : begunAt === undefined ? (
          <button ref={opener} className="in-place" onClick={() => setBegunAt(etag)}>
            <span className="unseen">Edit {label}: </span>
            {content}
            <Pencil className="reveal" />
          </button>
        ) : (
          <form className="row" onSubmit={submit} onKeyDown={({ key }) => key === "Escape" && close()}>
            {options ? (
              <select className="grow" {...editor}>
                {options}
              </select>
            ) : (
              <input className="grow" type={type} step="any" {...editor} />
            )}
            <button className="primary" aria-disabled={write.isPending}>
              {conflict ? "Save mine" : "Save"}
            </button>
            <button type="button" onClick={close}>
              Cancel
            </button>
            <Problem
              error={
                conflict
                  ? `Not saved: someone else has changed this compound. ${label} is now ${shown ? `“${shown}”` : "empty"}.`
                  : write.error
              }
            />
          </form>
        )}
      </dd>
    </div>
  );
}
