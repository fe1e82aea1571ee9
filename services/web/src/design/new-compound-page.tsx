import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useSearchParams } from "react-router";
import { readCompound } from "../api/compounds.js";
import { Loaded } from "../controls/states.js";
import { Designer } from "./designer.js";
import { UploadReview } from "./upload-review.js";

export function NewCompoundPage(): ReactNode {
  const [parameters] = useSearchParams();
  const upload = parameters.get("cache");
  const edited = parameters.get("edit");
  const start = edited ?? parameters.get("from");
  if (upload) return <UploadReview key={upload} upload={upload} />;
  if (start) return <FromCompound key={parameters.toString()} id={start} editing={edited !== null} />;
  return <Designer designSetId={parameters.get("designset")} />;
}

function FromCompound({ id, editing }: { id: string; editing: boolean }): ReactNode {
  // Read once: the drawing, the changes shown and the ETag must all be of one version.
  const start = useQuery({
    queryKey: ["start", id],
    queryFn: () => readCompound(id, "mol:V3"),
    staleTime: "static",
    gcTime: 0,
  });
  return (
    <Loaded query={start}>
      {(found) => <Designer start={found} editing={editing} designSetId={found.compound.designset_content_id} />}
    </Loaded>
  );
}
