import { useQuery } from "@tanstack/react-query";
import { GitBranchPlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link, useNavigate, useParams } from "react-router";
import { cache } from "../api/cache.js";
import { useHub } from "../api/catalog.js";
import { type Compound, failedWith } from "../api/client.js";
import { deleteCompound, readCompound, type Versioned } from "../api/compounds.js";
import { Formula, Structure } from "../chemistry/structure.js";
import { DECIMALS, formatColumn } from "../chemistry/values.js";
import { Chip } from "../controls/badges.js";
import { Form } from "../controls/form.js";
import { Dialog } from "../controls/overlays.js";
import { Empty, Loaded } from "../controls/states.js";
import { Discussion } from "./discussion.js";
import { History } from "./history.js";
import { Data, Details, Fact, Fields } from "./record.js";

export function CompoundPage(): ReactNode {
  const { id = "" } = useParams();
  const query = useQuery({ queryKey: ["compound", id], queryFn: () => readCompound(id), staleTime: 0 });
  return (
    <main className="page" tabIndex={-1}>
      <title>{`${query.data?.compound.id ?? "Compound"} · Retort`}</title>
      {failedWith(query.error, 404) ? (
        <Empty title="No such compound">
          <p>Nothing that you may see has the ID {id}. It may be private, deleted, or in a project of others.</p>
          <Link className="button" to="/">
            Back to the compounds
          </Link>
        </Empty>
      ) : (
        <Loaded query={query}>{(found) => <Found key={found.compound.content_id} {...found} />}</Loaded>
      )}
    </main>
  );
}

function Crumbs({ compound }: { compound: Compound }): ReactNode {
  const project = `/compounds?project_id=${compound.project_id}`;
  const { hypothesis_content_id: hypothesis, designset_content_id: designSet } = compound;
  return (
    <nav className="crumbs" aria-label="Place">
      <Link to={project}>{compound.project_label}</Link>
      {hypothesis && <Link to={`${project}&hypothesis_content_ids=${hypothesis}`}>{compound.hypothesis_title}</Link>}
      {designSet && <Link to={`${project}&designset_content_ids=${designSet}`}>{compound.designset_title}</Link>}
    </nav>
  );
}

function Found({ compound, etag }: Versioned): ReactNode {
  const navigate = useNavigate();
  const { content_id, source } = compound;
  const writable = useHub().mayWrite(compound.project_id);
  const editable = { compound, etag: writable ? etag : undefined };
  const [deleting, setDeleting] = useState(false);
  async function remove(): Promise<void> {
    await deleteCompound(content_id, etag);
    cache.removeQueries({
      predicate: ({ queryKey }) => ["compound", "history", "attachments", "page"].includes(String(queryKey[0])),
    });
    await navigate(`/compounds?project_id=${compound.project_id}`, { replace: true });
  }
  return (
    <>
      <Crumbs compound={compound} />
      <header className="heading">
        <h1>{compound.id}</h1>
        {compound.external_id && <span className="muted clip">{compound.external_id}</span>}
        {compound.private && <Chip name="Private" />}
        <span className="grow" />
        {writable && (
          <button className="quiet" onClick={() => setDeleting(true)}>
            Delete
          </button>
        )}
        {source && (
          <Link
            className="button"
            to={`/compounds?${new URLSearchParams({ structure: source, searchType: "sim", threshold: "0.3" }).toString()}`}
          >
            Find similar
          </Link>
        )}
        {writable && (
          <Link className="button" to={`/new/compound?edit=${content_id}`}>
            Edit structure
          </Link>
        )}
        <Link className="button primary" to={`/new/compound?from=${content_id}`}>
          <GitBranchPlus />
          Start from this compound
        </Link>
      </header>
      <div className="halves">
        <div className="stack">
          <section className="card" aria-label="Structure and properties">
            <Structure compound={compound} width={560} height={300} />
            <dl className="figures">
              {[...DECIMALS.keys()].map((name) => (
                <Fact key={name} label={name}>
                  {formatColumn(compound, name)}
                </Fact>
              ))}
            </dl>
            <dl className="facts">
              <Fact label="Formula">
                <Formula formula={compound.Formula} />
              </Fact>
              <Fact label="SMILES">
                <code>{source ?? compound.formattedSourceError}</code>
              </Fact>
              <Fact label="InChIKey">{compound.InChIKey && <code>{compound.InChIKey}</code>}</Fact>
            </dl>
          </section>
          <Discussion id={content_id} writable={writable} />
        </div>
        <div className="stack">
          <Details {...editable} />
          <Data {...editable} />
          <Fields {...editable} />
          <History id={content_id} />
        </div>
      </div>
      {deleting && (
        <Dialog title={`Delete ${compound.id}?`} onClose={() => setDeleting(false)}>
          <Form action="Delete compound" tone="danger" write={remove} onCancel={() => setDeleting(false)}>
            <p>Its data, comments and files go with it. This cannot be undone.</p>
          </Form>
        </Dialog>
      )}
    </>
  );
}
