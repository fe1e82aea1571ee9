import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link } from "react-router";
import { api, body, type Compound, type Schemas } from "../api/client.js";
import { compoundPath } from "../api/compounds.js";

interface Props {
  compound: Pick<Compound, "content_id" | "id" | "modify_date">;
  width: number;
  height: number;
  highlight?: string;
}

export function Structure({ compound, width, height, highlight }: Props): ReactNode {
  // A page keeps its images by address, so an edited structure needs a new one. The hub ignores `_`.
  const query = new URLSearchParams({ width: `${width}`, height: `${height}`, _: compound.modify_date });
  if (highlight) query.set("highlight", highlight);
  const address = `/api/compounds/${compound.content_id}/image.svg?${query.toString()}`;
  const [failed, setFailed] = useState<string>();
  if (failed === address) return <span className="structure absent">No picture</span>;
  return (
    <img
      className="structure"
      src={address}
      alt={`Structure of ${compound.id}`}
      width={width}
      height={height}
      draggable={false}
      onError={() => setFailed(address)}
    />
  );
}

export interface Analysis {
  /** An SVG. */
  source: string | null;
  properties: Schemas["CalculatedFields"];
  duplicates: Schemas["Duplicate"][];
}

/** The picture, properties and duplicates of a structure that is not stored. */
export function useAnalysis(source: string | null, keepLast = false): UseQueryResult<Analysis> {
  return useQuery<Analysis>({
    queryKey: ["analysis", source],
    placeholderData: (last) => (keepLast && source ? last : undefined),
    queryFn: source
      ? ({ signal }) =>
          body(api.POST("/api/structures/analyse", { params: { query: { format: "svg" } }, body: { source }, signal }))
      : skipToken,
  });
}

export function Picture({ svg, label }: { svg: string | null | undefined; label: string }): ReactNode {
  if (!svg) return <span className="structure" />;
  return <img className="structure" src={`data:image/svg+xml,${encodeURIComponent(svg)}`} alt={label} />;
}

export function DuplicateLinks({ duplicates }: Pick<Analysis, "duplicates">): ReactNode {
  const shown = duplicates.slice(0, 3);
  return (
    <>
      Already in the hub as{" "}
      {shown.map(({ id, content_id, project_key }, index) => (
        <span key={content_id}>
          {index > 0 && ", "}
          <Link to={compoundPath(content_id)} target="_blank">
            {id}
          </Link>{" "}
          ({project_key})
        </span>
      ))}
      {duplicates.length > shown.length && " and others"}
    </>
  );
}

export function Formula({ formula }: { formula: string | null }): ReactNode {
  // Only a count after an element is lowered: not an isotope's mass, a multiplier or a charge.
  return (formula ?? "")
    .split(/(?<=[A-Za-z\])])(\d+)/)
    .map((part, index) => (index % 2 ? <sub key={index}>{part}</sub> : part));
}
