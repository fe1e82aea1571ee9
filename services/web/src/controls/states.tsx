import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Progress } from "../api/batch.js";

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Loading({ what = "Loading" }: { what?: string }): ReactNode {
  return (
    <p className="loading" role="status">
      {what}…
    </p>
  );
}

export function Problem({
  error,
  retry,
}: {
  error: Error | string | null | undefined;
  retry?: () => unknown;
}): ReactNode {
  if (!error) return null;
  return (
    <p className="notice problem" role="alert">
      <span>{typeof error === "string" ? error : error.message}</span>
      {retry && (
        <button type="button" onClick={() => void retry()}>
          Try again
        </button>
      )}
    </p>
  );
}

/** Shows what a query gave, or that it is loading, or why it failed. */
export function Loaded<Data>({
  query,
  what,
  children,
}: {
  query: UseQueryResult<Data>;
  what?: string;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <Problem error={query.error} retry={query.refetch} /> : <Loading what={what} />;
}

const FAILURES_SHOWN = 20;

export function BatchProgress<Item>({
  progress,
  name,
}: {
  progress: Progress<Item> | undefined;
  name: (item: Item) => string;
}): ReactNode {
  if (!progress) return null;
  const { total, done, failures } = progress;
  return (
    <div className="stack">
      <progress aria-label="Progress" max={total} value={done + failures.length} />
      <p role="status">
        {done} of {total} saved{failures.length > 0 && `, ${failures.length} failed`}
      </p>
      {failures.slice(0, FAILURES_SHOWN).map(({ item, message }, index) => (
        <Problem key={index} error={`${name(item)}: ${message}`} />
      ))}
    </div>
  );
}
