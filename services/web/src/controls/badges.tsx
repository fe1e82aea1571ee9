import { X } from "lucide-react";
import type { ReactNode } from "react";
import { useHub } from "../api/catalog.js";

/** The dot fills as a compound moves along the default workflow. */
export function Status({ label }: { label: string | null }): ReactNode {
  const step = useHub().statuses.find((status) => status.label === label)?.status_id;
  return (
    <span className="status" data-step={step}>
      {label}
    </span>
  );
}

export function Chip({
  name,
  onRemove,
  children,
}: {
  name: string;
  onRemove?: () => void;
  children?: ReactNode;
}): ReactNode {
  return (
    <span className="chip">
      <span className="clip" title={name}>
        {children ?? name}
      </span>
      {onRemove && (
        <button type="button" aria-label={`Remove ${name}`} onClick={onRemove}>
          <X />
        </button>
      )}
    </span>
  );
}
