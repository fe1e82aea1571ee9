import type { ReactNode } from "react";
import { Link, Navigate, NavLink, Outlet, useLocation, useRouteError } from "react-router";
import { CornerMenu } from "../account/corner-menu.js";
import { HubContext, useCatalog, useHub, useSession } from "../api/catalog.js";
import type { Schemas } from "../api/client.js";
import { Empty, Loaded } from "../controls/states.js";
import { lastProject } from "./last-project.js";
import logo from "./logo.svg";

export function Brand(): ReactNode {
  return (
    <span className="brand">
      <img src={logo} alt="" />
      Retort
    </span>
  );
}

export function Shell(): ReactNode {
  const { pathname, search, hash } = useLocation();
  const signIn = `/sign-in?${new URLSearchParams({ next: pathname + search + hash }).toString()}`;
  return (
    <Loaded query={useSession()}>
      {({ session }) => (session ? <SignedIn user={session} /> : <Navigate to={signIn} replace />)}
    </Loaded>
  );
}

function SignedIn({ user }: { user: Schemas["Session"] }): ReactNode {
  const { pathname } = useLocation();
  const isAdmin = user.permissions.includes("ADMIN");
  const mayWrite = (projectId: number): boolean => isAdmin || user.member_of.includes(projectId);
  const current = (prefix: string): "page" | undefined => (pathname.startsWith(prefix) ? "page" : undefined);
  return (
    <Loaded query={useCatalog(user.user_id)}>
      {(catalog) => (
        <HubContext value={{ ...catalog, user, isAdmin, mayWrite }}>
          <header className="top">
            <button className="skip" onClick={() => document.querySelector<HTMLElement>("main")?.focus()}>
              Skip to content
            </button>
            <Brand />
            <nav aria-label="Main">
              <Link to="/" aria-current={current("/compounds")}>
                Compounds
              </Link>
              <NavLink to="/new/compound">Design</NavLink>
              <NavLink to="/import">Import</NavLink>
              {isAdmin && (
                <Link to="/admin/users" aria-current={current("/admin")}>
                  Administration
                </Link>
              )}
            </nav>
            <CornerMenu />
          </header>
          <Outlet />
        </HubContext>
      )}
    </Loaded>
  );
}

export function Home(): ReactNode {
  const { projects, isAdmin } = useHub();
  const project = projects.find(({ project_id }) => project_id === lastProject()) ?? projects[0];
  if (project) return <Navigate to={`/compounds?project_id=${project.project_id}`} replace />;
  return (
    <main tabIndex={-1}>
      <title>Retort</title>
      <Empty title="No projects yet">
        <p>{isAdmin ? "Compounds live in projects." : "Ask an administrator to make you a member of one."}</p>
        {isAdmin && (
          <Link className="button primary" to="/admin/projects">
            Create a project
          </Link>
        )}
      </Empty>
    </main>
  );
}

export function Crash(): ReactNode {
  const error = useRouteError();
  return (
    <main>
      <Empty title="This page could not be shown">
        {error instanceof Error && <p>{error.message}</p>}
        <a className="button" href="/">
          Back to the compounds
        </a>
      </Empty>
    </main>
  );
}
