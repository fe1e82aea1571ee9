import Type from "typebox";
import { FIELD_TYPES } from "../events/catalog.js";
import type { Route } from "./route.js";
import {
  ContentId,
  Description,
  Id,
  IdList,
  Name,
  Nullable,
  projectParams,
  Strict,
  Text,
  Timestamp,
} from "./shapes.js";

const Project = Type.Object(
  { project_id: Id(), label: Text, key: Text, last_used: Timestamp, open: Type.Boolean() },
  { title: "Project" },
);

const section = {
  content_id: ContentId,
  title: Text,
  description: Nullable(Text),
  tags: Type.Array(Text),
  create_date: Timestamp,
  modify_date: Timestamp,
  project_id: Id(),
};
const Hypothesis = Type.Object(section, { title: "Hypothesis" });
const DesignSet = Type.Object(
  { ...section, parent_id: ContentId, parent_content_id: ContentId, parent_title: Text },
  { title: "DesignSet" },
);
const Status = Type.Object({ status_id: Id(), label: Text }, { title: "Status" });
const Field = Type.Object(
  { name: Text, label: Text, type: Type.Enum(FIELD_TYPES), choices: Type.Array(Text) },
  { title: "Field" },
);

const myprojects = Type.Optional(Type.Boolean({ description: "Only the projects that the caller is a member of" }));
const sectionQuery = Type.Object({ myprojects, project_id: IdList("Only these projects") });
const sectionParams = Type.Object({ content_id: ContentId });
const description = Type.Optional(Nullable(Description));
const open = Type.Optional(Type.Boolean({ description: "Every user may read an open project" }));

const projects = { service: "catalog", group: "Projects", path: "/api/projects" } as const;
const hypotheses = { service: "catalog", group: "Hypotheses", path: "/api/hypotheses" } as const;
const hypothesis = { ...hypotheses, path: "/api/hypotheses/:content_id", params: sectionParams } as const;
const designSets = { service: "catalog", group: "Design sets", path: "/api/designsets" } as const;
const designSet = { ...designSets, path: "/api/designsets/:content_id", params: sectionParams } as const;
const statuses = { service: "catalog", group: "Statuses and fields", path: "/api/statuses" } as const;
const fields = { ...statuses, path: "/api/fields" } as const;
const create = { method: "POST", status: 201 } as const;

export const catalogRoutes = {
  listProjects: {
    ...projects,
    method: "GET",
    summary: "List the projects that the caller may read",
    query: Type.Object({ myprojects }),
    response: Type.Array(Project),
  },
  createProject: {
    ...projects,
    ...create,
    summary: "Create a project",
    permission: "ADMIN",
    body: Strict({ key: Name(), label: Type.Optional(Name("The key unless given")), open }),
    response: Project,
  },
  changeProject: {
    ...projects,
    method: "PATCH",
    path: "/api/projects/:project_id",
    summary: "Change a project",
    permission: "ADMIN",
    params: projectParams,
    body: Strict({ key: Type.Optional(Name()), label: Type.Optional(Name()), open }),
    response: Project,
  },
  listHypotheses: {
    ...hypotheses,
    method: "GET",
    summary: "List hypotheses",
    query: sectionQuery,
    response: Type.Array(Hypothesis),
  },
  createHypothesis: {
    ...hypotheses,
    ...create,
    summary: "Create a hypothesis",
    body: Strict({ project_id: Id(), title: Name(), description }),
    response: Hypothesis,
  },
  changeHypothesis: {
    ...hypothesis,
    method: "PATCH",
    summary: "Change a hypothesis",
    body: Strict({
      project_id: Type.Optional(Id("Only an empty hypothesis can move to another project")),
      title: Type.Optional(Name()),
      description,
    }),
    response: Hypothesis,
  },
  deleteHypothesis: { ...hypothesis, method: "DELETE", summary: "Delete an empty hypothesis", status: 204 },
  listDesignSets: {
    ...designSets,
    method: "GET",
    summary: "List design sets",
    query: sectionQuery,
    response: Type.Array(DesignSet),
  },
  createDesignSet: {
    ...designSets,
    ...create,
    summary: "Create a design set",
    body: Strict({ parent_content_id: ContentId, title: Name(), description }),
    response: DesignSet,
  },
  changeDesignSet: {
    ...designSet,
    method: "PATCH",
    summary: "Change a design set, or move it to another hypothesis of its project",
    body: Strict({ parent_content_id: Type.Optional(ContentId), title: Type.Optional(Name()), description }),
    response: DesignSet,
  },
  deleteDesignSet: { ...designSet, method: "DELETE", summary: "Delete an empty design set", status: 204 },
  listStatuses: { ...statuses, method: "GET", summary: "List the statuses", response: Type.Array(Status) },
  createStatus: {
    ...statuses,
    ...create,
    summary: "Add a status",
    permission: "ADMIN",
    body: Strict({ label: Name() }),
    response: Status,
  },
  listFields: { ...fields, method: "GET", summary: "List the additional fields", response: Type.Array(Field) },
  createField: {
    ...fields,
    ...create,
    summary: "Define an additional field",
    permission: "ADMIN",
    body: Strict({
      name: Name(),
      label: Type.Optional(Name("The name unless given")),
      type: Type.Enum(FIELD_TYPES),
      choices: Type.Optional(Type.Array(Name(), { maxItems: 1000, description: "For the type `choice`" })),
    }),
    response: Field,
  },
} satisfies Record<string, Route>;
