import type { ReactNode } from "react";
import { NavLink, useParams } from "react-router";
import { useHub } from "../api/catalog.js";
import { Empty } from "../controls/states.js";
import { Projects } from "./projects.js";
import { Users } from "./users.js";
import { Fields, Statuses } from "./vocabulary.js";

const SECTIONS = [
  { path: "users", title: "Users", Section: Users },
  { path: "projects", title: "Projects", Section: Projects },
  { path: "statuses", title: "Statuses", Section: Statuses },
  { path: "fields", title: "Fields", Section: Fields },
] as const;

export function AdminPage(): ReactNode {
  const { section } = useParams();
  const { title, Section } = SECTIONS.find(({ path }) => path === section) ?? SECTIONS[0];
  return (
    <main className="page narrow stack" tabIndex={-1}>
      <title>{`${title} · Retort`}</title>
      {useHub().isAdmin ? (
        <>
          <header className="heading">
            <h1>Administration</h1>
            <span className="grow" />
            <nav className="segments" aria-label="Administration">
              {SECTIONS.map((one) => (
                <NavLink key={one.path} to={`/admin/${one.path}`}>
                  {one.title}
                </NavLink>
              ))}
            </nav>
          </header>
          <Section />
        </>
      ) : (
        <Empty title="For administrators only">
          <p>This page needs the permission ADMIN.</p>
        </Empty>
      )}
    </main>
  );
}
