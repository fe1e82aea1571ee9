import type { Client, Json } from "../support/client.js";
import { importRows } from "../support/lab.js";
import type { Random } from "../support/random.js";

const STRUCTURES = ["CCO", "c1ccncc1", "Cc1ccncc1", "C[C@H](N)C(=O)O", "c1ccccc1O", "CC(=O)Nc1ccncc1", "CCN.Cl"];
const STATUSES = ["Draft", "Approved", "Tested"];

/** What is written while a compound is private, and taken away before it is shared. A comment has it too. */
export const SECRET = { word: "secret", structure: "C[Se]C", smiles: "[Se]" };

/** Sets a hub up, and gives a change of every kind that one can make to it. */
export async function changesOfEveryKind(admin: () => Client, { pick, below }: Random) {
  const [compounds, sets, hypotheses]: Json[][] = [[], [], []];
  let serial = 0;
  await admin().post("/api/fields", { name: "priority", type: "number" });
  const user = await admin().post("/api/users", { username: "colleague" });
  for (const key of ["A", "B"]) {
    const { project_id } = await admin().post("/api/projects", { key });
    await admin().put(`/api/projects/${project_id}/members/colleague`);
    hypotheses.push(await admin().post("/api/hypotheses", { project_id, title: "Hinge" }));
    for (const title of ["One", "Two"]) {
      const set = await admin().post("/api/designsets", { parent_content_id: hypotheses.at(-1).content_id, title });
      sets.push({ ...set, project_id });
    }
  }

  const path = (compound = pick(compounds)) => `/api/compounds/${compound.content_id}`;
  const tag = (compound, command, tags) => admin().post(`/api/tags/${compound.content_id}`, { command, tags });
  async function create(fields = {}) {
    const body = { source: pick(STRUCTURES), designset_content_id: pick(sets).content_id, ...fields };
    compounds.push(await admin().post("/api/compounds", body));
  }
  for (let count = 0; count < 4; count++) await create();

  return {
    create: () => create(),
    createPrivate: () => create({ private: true }),
    import: () =>
      importRows(
        admin(),
        [below(3), 3].map((row) => ({
          ...{ external_id: `row ${row}`, source: pick(STRUCTURES), source_system: "ELN", project_id: 1 },
          ...{ owner_username: pick(["admin", "colleague"]), status_id: 1, virtual_id: `V-${++serial}` },
          ...{ raw_data: { Ki: below(100) }, add_tags: [`batch ${below(2)}`] },
        })),
      ),
    redraw: () => admin().patch(path(), { source: pick(STRUCTURES) }),
    status: () => admin().patch(path(), { status_label: pick(STATUSES) }),
    assign: () => admin().patch(path(), { assignee_username: pick(["admin", "colleague", null]) }),
    register: () => admin().patch(path(), { substance_id: `S-${++serial}` }),
    visibility: () => admin().patch(path(), { private: pick([true, false]) }),
    move(compound = pick(compounds)) {
      const set = pick(sets.filter(({ project_id }) => project_id === compound.project_id));
      return admin().patch(path(compound), { designset_content_id: set.content_id });
    },
    data: () =>
      admin().post(`${path()}/data`, { column: pick(["Ki", "a.$b"]), value: pick([1.5, 80, "<10", true, null]) }),
    field: () => admin().post(`${path()}/additionalfield`, { name: "priority", value: pick([1, 2, null]) }),
    tag: () => tag(pick(compounds), pick(["Add", "ReplaceAll"]), [pick(["hinge", "hERG", "batch 0"])]),
    comment: () => admin().post(`${path()}/attach`, { comment: SECRET.word }),
    delete: () => compounds.length > 3 && admin().delete(path(compounds.splice(below(compounds.length), 1)[0])),
    renameSet: () => admin().patch(`/api/designsets/${pick(sets).content_id}`, { title: `Set ${++serial}` }),
    renameHypothesis: () =>
      admin().patch(`/api/hypotheses/${pick(hypotheses).content_id}`, { title: `Idea ${++serial}` }),
    renameProject: () =>
      admin().patch(`/api/projects/${1 + below(2)}`, { key: `K${++serial}`, label: `Label ${serial}` }),
    renameUser: () => admin().patch(`/api/users/${user.user_id}`, { displayName: `Colleague ${++serial}` }),
    defineField: () => admin().post("/api/fields", { name: `field${++serial}`, type: "text" }),
    async workInPrivate(compound = pick(compounds)) {
      await admin().patch(path(compound), { private: true, source: SECRET.structure });
      await admin().post(`${path(compound)}/data`, { column: SECRET.word, value: 1 });
      await tag(compound, "Add", [SECRET.word]);
      await admin().post(`${path(compound)}/data`, { column: SECRET.word, value: null });
      await tag(compound, "ReplaceAll", []);
      await admin().patch(path(compound), { private: false, source: pick(STRUCTURES) });
    },
  };
}
