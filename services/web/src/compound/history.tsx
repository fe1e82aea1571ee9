import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { api, body, type Schemas, type Value } from "../api/client.js";
import { formatMoment, formatValue } from "../chemistry/values.js";
import { Loaded } from "../controls/states.js";

/** Each type of entry has only the keys that its sentence reads. */
interface Facts
  extends
    Record<"status" | "virtual_id" | "author_username", string>,
    Record<"designset_title" | "hypothesis_title" | "assignee_username" | "substance_id" | "comment", string | null> {
  private: boolean;
  tags: string[];
  values: { name: string; value: Value }[];
  files: { fileName: string }[];
}

const values = ({ values }: Facts): string =>
  values
    .map(({ name, value }) => (value === null ? `cleared ${name}` : `set ${name} to ${formatValue("", value)}`))
    .join(", ");

const SENTENCES: Record<string, (facts: Facts) => string> = {
  CompoundCreated: ({ virtual_id }) => `created it as ${virtual_id}`,
  StructureChanged: () => "changed the structure",
  CompoundMoved: ({ designset_title, hypothesis_title }) =>
    `moved it to ${designset_title ?? hypothesis_title ?? "no design set"}`,
  StatusChanged: ({ status }) => `set the status to ${status}`,
  AssigneeChanged: ({ assignee_username }) => `assigned it to ${assignee_username ?? "nobody"}`,
  AuthorChanged: ({ author_username }) => `made ${author_username} its author`,
  VisibilityChanged: (facts) => (facts.private ? "made it private" : "shared it"),
  VirtualIdChanged: ({ virtual_id }) => `set the virtual ID to ${virtual_id}`,
  SubstanceIdChanged: ({ substance_id }) =>
    substance_id ? `set the substance ID to ${substance_id}` : "cleared the substance ID",
  DataRecorded: values,
  FieldsSet: values,
  TagsAdded: ({ tags }) => `tagged it ${tags.join(", ")}`,
  TagsRemoved: ({ tags }) => `untagged ${tags.join(", ")}`,
  AttachmentAdded: ({ files, comment }) =>
    files.length > 0
      ? `attached ${files.map(({ fileName }) => fileName).join(", ")}`
      : comment
        ? "commented"
        : "added a link",
};

function sentence({ type, data }: Schemas["HistoryEntry"]): string {
  return SENTENCES[type]?.(data as unknown as Facts) ?? type;
}

export function History({ id }: { id: string }): ReactNode {
  const history = useQuery({
    queryKey: ["history", id],
    queryFn: () => body(api.GET("/api/compounds/{id}/history", { params: { path: { id } } })),
  });
  return (
    <section className="card" aria-label="History">
      <h2>History</h2>
      <Loaded query={history}>
        {(entries) => (
          <ol className="history" reversed>
            {entries
              .map((entry, index) => (
                <li key={index}>
                  <span>
                    <strong>{entry.username ?? "The hub"}</strong> {sentence(entry)}
                  </span>
                  <time className="muted" dateTime={entry.date}>
                    {formatMoment(entry.date)}
                  </time>
                </li>
              ))
              .reverse()}
          </ol>
        )}
      </Loaded>
    </section>
  );
}
