import { X } from "lucide-react";
import { type ReactNode, useEffect, useId, useLayoutEffect, useRef, useState } from "react";

interface DialogProps {
  title: string;
  size?: "medium" | "large";
  onClose: () => void;
  children: ReactNode;
}

export function Dialog({ title, size, onClose, children }: DialogProps): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing it before it leaves the page gives the focus back to what opened it.
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={element}
      className={size}
      aria-labelledby={heading}
      onCancel={(event) => event.target === event.currentTarget && onClose()}
    >
      <h2 id={heading}>{title}</h2>
      {children}
      <button type="button" className="quiet close" aria-label="Close" onClick={onClose}>
        <X />
      </button>
    </dialog>
  );
}

interface PopoverProps {
  label: ReactNode;
  align?: "left" | "right";
  className?: string;
  children: (close: () => void) => ReactNode;
}

/** A button with a panel under it, which Escape, a click elsewhere or tabbing away closes. */
export function Popover({ label, align = "left", className, children }: PopoverProps): ReactNode {
  const [open, setOpen] = useState(false);
  const id = useId();
  function close(): void {
    setOpen(false);
    document.getElementById(id)?.focus();
  }
  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const leave = ({ target }: Event): void => {
      if (!document.getElementById(id)?.parentElement?.contains(target as Node)) setOpen(false);
    };
    for (const type of ["pointerdown", "focusin"]) document.addEventListener(type, leave, { signal: listening.signal });
    return () => listening.abort();
  }, [open, id]);
  return (
    <div className="popover" onKeyDown={({ key }) => key === "Escape" && close()}>
      <button id={id} type="button" className={className} aria-expanded={open} onClick={() => setOpen(!open)}>
        {label}
      </button>
      {open && <div className={`panel ${align}`}>{children(close)}</div>}
    </div>
  );
}
