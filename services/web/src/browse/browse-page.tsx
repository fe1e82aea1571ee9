import { Pencil, Plus } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Link } from "react-router";
import { useHub } from "../api/catalog.js";
import { ApiError, type Schemas } from "../api/client.js";
import { useColumns } from "../api/compounds.js";
import { counted } from "../chemistry/values.js";
import { Chip } from "../controls/badges.js";
import { Empty, Loaded } from "../controls/states.js";
import { rememberProject } from "../shell/last-project.js";
import { useAddress } from "./address.js";
import { BoardView } from "./board-view.js";
import { NO_FILTERS } from "./filters.js";
import { GridView } from "./grid-view.js";
import { PlotView } from "./plot/plot-view.js";
import { ProjectTree } from "./project-tree.js";
import { isDrawn, SearchBar } from "./search-bar.js";
import { SectionDialog } from "./section-dialog.js";
import { SelectionBar } from "./selection-bar.js";
import { useSelection } from "./selection.js";
import { TableView } from "./table-view.js";
import { shownColumns, Toolbar, ViewTabs } from "./toolbar.js";
import { useFirstPage } from "./windowing.js";

export function BrowsePage(): ReactNode {
  const { filters, projectId } = useAddress();
  const columns = useColumns({ project_id: filters.project_id });
  const first = useFirstPage(filters);
  const unread = first.error instanceof ApiError && first.error.code === "INVALID_STRUCTURE" && first.error.message;
  useEffect(() => {
    if (projectId) rememberProject(projectId);
  }, [projectId]);
  return (
    <div className="browse">
      <ProjectTree />
      <main tabIndex={-1}>
        <Heading total={first.data?.total} />
        <div className="toolbar">
          <SearchBar />
          <ViewTabs />
        </div>
        <Toolbar known={columns.data ?? []} />
        {unread ? (
          <Empty title="This search cannot be read">
            <p>{unread.replace(/^structure: /, "")}</p>
            {!isDrawn(filters.structure) && <p>Nor is it the ID of a compound.</p>}
          </Empty>
        ) : (
          <Loaded query={first}>
            {({ total }) => <Loaded query={columns}>{(known) => <Results total={total} known={known} />}</Loaded>}
          </Loaded>
        )}
      </main>
    </div>
  );
}

function Heading({ total }: { total: number | undefined }): ReactNode {
  const { projects, hypotheses, designSets, mayWrite } = useHub();
  const { filters, projectId } = useAddress();
  const [editing, setEditing] = useState(false);
  const designSet = designSets.find(({ content_id }) => content_id === filters.designset_content_ids?.[0]);
  const section = designSet ?? hypotheses.find(({ content_id }) => content_id === filters.hypothesis_content_ids?.[0]);
  const project = projects.find(({ project_id }) => project_id === projectId);
  const title = section?.title ?? project?.label ?? (projectId === undefined ? "All projects" : "Unknown project");
  const writable = project && mayWrite(project.project_id);
  return (
    <header className="heading">
      <title>{`${title} · Retort`}</title>
      <h1 className="clip">{title}</h1>
      {section && writable && (
        <button className="quiet small" aria-label={`Edit ${title}`} onClick={() => setEditing(true)}>
          <Pencil />
        </button>
      )}
      <span className="muted count" role="status">
        {total !== undefined && counted(total, "compound")}
      </span>
      {section?.tags.map((tag) => (
        <Chip key={tag} name={tag} />
      ))}
      <span className="grow" />
      {writable && (
        <Link className="button primary" to={`/new/compound${designSet ? `?designset=${designSet.content_id}` : ""}`}>
          <Plus />
          New compound
        </Link>
      )}
      {section?.description && <p className="muted description">{section.description}</p>}
      {editing && section && (
        <SectionDialog
          projectId={section.project_id}
          parentId={designSet?.parent_content_id}
          section={section}
          onClose={() => setEditing(false)}
        />
      )}
    </header>
  );
}

function Results({ total, known }: { total: number; known: Schemas["Column"][] }): ReactNode {
  const address = useAddress();
  const { view, filters } = address;
  const selection = useSelection(filters);
  if (total === 0) return <NoCompounds />;
  const shared = { total, selection, columns: shownColumns(address, known) };
  return (
    <>
      {view === "grid" && <GridView {...shared} />}
      {view === "table" && (
        <TableView {...shared} numeric={known.filter(({ numeric }) => numeric).map(({ name }) => name)} />
      )}
      {view === "board" && <BoardView />}
      {view === "plot" && <PlotView total={total} known={known} selection={selection} />}
      <SelectionBar selection={selection} total={total} always={view === "plot"} />
    </>
  );
}

function NoCompounds(): ReactNode {
  const { parameters, projectId, linkTo } = useAddress();
  if (!Object.keys(NO_FILTERS).some((name) => parameters.has(name))) {
    return (
      <Empty title="No compounds here yet">
        <p>
          Draw the first with “New compound”, or <Link to="/import">import a file</Link>.
        </p>
      </Empty>
    );
  }
  return (
    <Empty title="No compound matches">
      <div className="row">
        <Link className="button" to={linkTo(NO_FILTERS)}>
          Clear the search and filters
        </Link>
        {projectId !== undefined && (
          <Link
            className="button"
            to={linkTo({ project_id: [], hypothesis_content_ids: [], designset_content_ids: [] })}
          >
            Look in all projects
          </Link>
        )}
      </div>
    </Empty>
  );
}
