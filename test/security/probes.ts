// For each route of the route table: which rule guards it, and how to aim it at a record.
import { form, type Json } from "../support/client.js";
import { unique } from "../support/lab.js";
import type { Record, World } from "./world.js";

export type Rule =
  | `${"read" | "write"} ${"compound" | "project"}`
  /** It answers everyone, and shows a compound or project exactly to those who may read it. */
  | `list ${"compound" | "project"}`
  | "read internal"
  /** Rows go in for those who may write the project. Others are refused, at once or row by row. */
  | "import"
  | "nobody"
  /** For whoever made the thing, and administrators. */
  | "own"
  | "admin"
  | "any user"
  | "anonymous";

interface Aim {
  params?: (string | number)[];
  query?: Json;
  body?: unknown;
  /** Whether an answer that is a success shows the record. */
  shows?: (text: string) => boolean;
}

type Probe = [Rule, ((record: Record, world: World, caller: Json) => Aim | Promise<Aim>)?];

const one = ({ compound }: Record): Aim => ({ params: [compound.id] });
const showing = (word: string) => (text: string) => text.includes(word);
const notEmpty = (text: string) => JSON.parse(text).total > 0;

const FILTERS: ((record: Record) => Json)[] = [
  () => ({}),
  ({ source }) => ({ structure: source }),
  ({ source }) => ({ structure: source, searchType: "dup" }),
  ({ source }) => ({ structure: source, searchType: "sim", threshold: 0.1 }),
  ({ moment }) => ({ as_of: moment }),
  ({ moment, source }) => ({ as_of: moment, structure: source, sort: "id" }),
];
const TOTALS: ((record: Record) => Json)[] = [
  ({ compound }) => ({ registration_ids: compound.id }),
  ({ compound }) => ({ tags: compound.tags[0] }),
  ({ source }) => ({ structure: source }),
  ({ source, moment }) => ({ structure: source, searchType: "dup", as_of: moment }),
];
const listing = (part: "query" | "body", more = {}) =>
  FILTERS.map((filter): Probe => [
    "list compound",
    (record) => ({ [part]: { ...filter(record), ...more }, shows: showing(record.compound.content_id) }),
  ]);
const file = (index: number): Probe => [
  index === 0 ? "read compound" : "read internal",
  ({ attachments }) => ({ params: [attachments[index].attachment_id, 0] }),
];
const writing = (body: () => unknown): Probe[] => [["write compound", (record) => ({ ...one(record), body: body() })]];
const section = (rule: Rule, part: "hypothesis" | "set", body: unknown): Probe => [
  rule,
  (record) => ({ params: [record[part].content_id], body }),
];
const listed = (word: (record: Record) => string): Probe[] => [
  ["list project", (record) => ({ shows: showing(word(record)) })],
];
const admin = (aim: Probe[1]): Probe[] => [["admin", aim]];
const session: Probe[] = [["own", (record) => ({ params: [record.session] })]];

export const PROBES: { [route: string]: Probe[] } = {
  exportCompounds: [
    ...listing("query", { format: "smiles" }),
    ...TOTALS.map((filter): Probe => [
      "list compound",
      (record) => ({ query: { ...filter(record), limit: 0 }, shows: notEmpty }),
    ]),
  ],
  exportCompoundsByPost: listing("body"),
  exportSdf: listing("query").slice(0, 1),
  exportCsv: listing("query"),
  exportXlsx: listing("query").slice(0, 1),
  listPublicCompounds: [["any user", () => ({ query: { format: "smiles" } })]],
  listChanges: [["list compound", ({ source }) => ({ shows: (text) => text.includes(source.slice(0, 8)) })]],
  listColumns: [{}, { as_of: true }].map(({ as_of }): Probe => [
    "list compound",
    ({ column, moment }) => ({ query: as_of && { as_of: moment }, shows: showing(column) }),
  ]),
  analyseStructure: [["list compound", ({ source, compound }) => ({ body: { source }, shows: showing(compound.id) })]],
  getCompound: [
    ["read compound", one],
    ["read compound", ({ compound, moment }) => ({ params: [compound.content_id], query: { as_of: moment } })],
  ],
  getHistory: [["read compound", one]],
  getImage: [["read compound", one]],
  listAttachments: [["read compound", one]],
  downloadFile: [file(0), file(1)],
  downloadThumbnail: [file(0), file(1)],

  createCompound: [
    ["write project", ({ project }) => ({ body: { source: "C", project_id: project.project_id } })],
    ["write project", ({ set }) => ({ body: { source: "C", designset_content_id: set.content_id } })],
  ],
  changeCompound: writing(() => ({ status_label: "Tested" })),
  recordData: writing(() => ({ column: "probe", value: 1 })),
  setField: writing(() => ({ name: "probe", value: "a" })),
  attach: writing(() => ({ comment: "probe" })),
  attachInternal: writing(() => ({ comment: "probe" })),
  setTags: [
    ...writing(() => ({ command: "Add", tags: ["probe"] })),
    section("write project", "set", { command: "Add", tags: ["probe"] }),
  ],
  removeTags: [["write compound", (record) => ({ ...one(record), query: { tag: "probe" } })]],
  deleteCompound: [
    [
      "write compound",
      async (record, { users, records }) => {
        const body = { source: "C", project_id: record.project.project_id, private: record === records.private };
        return { params: [(await users.author.post("/api/compounds", body)).id] };
      },
    ],
  ],
  importRawData: [
    [
      "import",
      ({ project }, _world, { username }) => ({
        body: [
          {
            external_id: unique("row"),
            source: "C",
            owner_username: username,
            project_id: project.project_id,
            status_id: 1,
          },
        ],
      }),
    ],
  ],
  importFile: [
    [
      "import",
      ({ project }) => ({ body: form({ file: new File([`C ${unique("row")}`], "a.smi"), project_key: project.key }) }),
    ],
  ],
  getImportStatus: session,
  listImportErrors: session,

  listProjects: listed(({ project }) => project.key),
  listHypotheses: listed(({ hypothesis }) => hypothesis.title),
  listDesignSets: listed(({ set }) => set.title),
  listMembers: [["read project", ({ project }) => ({ params: [project.project_id] })]],
  createHypothesis: [
    ["write project", ({ project }) => ({ body: { project_id: project.project_id, title: unique("probe") } })],
  ],
  createDesignSet: [
    [
      "write project",
      ({ hypothesis }) => ({ body: { parent_content_id: hypothesis.content_id, title: unique("probe") } }),
    ],
  ],
  changeHypothesis: [section("write project", "hypothesis", { description: "probe" })],
  changeDesignSet: [section("write project", "set", { description: "probe" })],
  deleteHypothesis: [
    [
      "write project",
      async ({ project: { project_id } }, { users }) => ({
        params: [(await users.author.post("/api/hypotheses", { project_id, title: unique("probe") })).content_id],
      }),
    ],
  ],
  deleteDesignSet: [
    [
      "write project",
      async ({ hypothesis }, { users }) => {
        const body = { parent_content_id: hypothesis.content_id, title: unique("probe") };
        return { params: [(await users.author.post("/api/designsets", body)).content_id] };
      },
    ],
  ],

  createProject: admin(() => ({ body: { key: unique("probe") } })),
  changeProject: admin(({ project }) => ({ params: [project.project_id], body: { label: project.label } })),
  createStatus: admin(() => ({ body: { label: unique("probe") } })),
  createField: admin(() => ({ body: { name: unique("probe"), type: "text" } })),
  listUsers: admin(() => ({})),
  createUser: admin(() => ({ body: { username: unique("probe") } })),
  changeUser: admin((_record, _world, { user_id }) => ({
    params: [user_id],
    body: { permissions: ["ACCESS_REST_API", "ADMIN"] },
  })),
  addMember: admin(({ project }, _world, { username }) => ({ params: [project.project_id, username] })),
  removeMember: admin(({ project }) => ({ params: [project.project_id, "admin"] })),
  createToken: [["any user", () => ({ body: {} })], ...admin(() => ({ body: { username: "admin" } }))],
  revokeToken: [
    ["own", async (_record, { users }) => ({ params: [(await users.author.post("/api/tokens", {})).token_id] })],
  ],
  getUpload: [
    [
      "any user",
      async (_record, { users }) => ({
        params: [(await users.outsider.post("/upload/api", { structures: "C" })).url.split("=")[1]],
      }),
    ],
  ],
  changePassword: [["nobody", () => ({ body: { current_password: "guess", new_password: "a new password" } })]],
  ...Object.fromEntries(["getUser", "listTokens", "listStatuses", "listFields"].map((name) => [name, [["any user"]]])),
  ...Object.fromEntries(
    ["upload", "getSession", "signIn", "signOut", "startOpenIdSignIn", "finishOpenIdSignIn", "live", "ready"].map(
      (name) => [name, [["anonymous"]]],
    ),
  ),
};
