import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { routes } from "@retort/contracts";
import { adminClient, startHub, useDatabases } from "@retort/testing";
import { fillHub } from "../durability/sample-hub.js";

const database = useDatabases();
const FILTERS = {
  ...{
    registration_ids: "S-1",
    external_ids: "ROW 7",
    project_label: "P",
    project_key: "P",
    project_id: "1",
    status: "Draft",
    tags: "edited",
  },
  ...{ hypothesis: "Imported", designset: "Renamed", hypothesis_content_ids: "", designset_content_ids: "" },
  ...{ author: "new", author_username: "new", assignee: "new", assignee_username: "new", visibility: "public" },
  ...{ create_date: "1d", create_date_before: "2999-01-01", create_date_after: "2001-01-01" },
  ...{ modify_date: "1d", modify_date_before: "2999-01-01", modify_date_after: "2001-01-01" },
  ...{ structure: "c1ccncc1", where: "cLogP<3", as_of: "" },
};
const COMBINED = [
  { structure: "c1ccncc1", searchType: "dup" },
  { structure: "JUJWROOIHBZHMG-UHFFFAOYSA-N", searchType: "dup" },
  { structure: "c1ccncc1", searchType: "sim", status: "On hold" },
  ...["n>5", "priority=2"].map((where) => ({ where })),
  ...["-Mass", "n", "id"].map((sort) => ({ sort })),
];
let hub, db, clients;

beforeAll(async () => {
  hub = await startHub();
  const admin = adminClient(hub);
  await fillHub(admin);
  FILTERS.as_of = new Date().toISOString();
  COMBINED.push({ as_of: FILTERS.as_of, tags: "edited" });
  await admin.call("PATCH", "/api/compounds/S-1", { assignee_username: "new" });
  const [designSet] = await admin.call("GET", "/api/designsets");
  Object.assign(FILTERS, {
    designset_content_ids: designSet.content_id,
    hypothesis_content_ids: designSet.parent_content_id,
  });
  await admin.call("POST", "/api/users", { username: "reader" });
  const { token } = await admin.call("POST", "/api/tokens", { username: "reader" });
  clients = [admin, adminClient({ url: hub.url, adminKey: token })];
  db = database(`${hub.prefix}_compound`);
  await admin.exported();
});
afterAll(() => hub.stop());

/** What MongoDB's profiler saw of the compounds while a request was answered. */
async function profile(request) {
  await db.collection("system.profile").drop();
  await db.command({ profile: 2 });
  await request();
  await db.command({ profile: 0 });
  return db
    .collection("system.profile")
    .find({ ns: /\.view\.compounds$/, planSummary: { $exists: true } })
    .toArray();
}

test("every filter has a case here", () =>
  expect([...Object.keys(FILTERS), "searchType", "threshold", "queryFormat"].sort()).toEqual(
    Object.keys(routes.listColumns.query.properties).sort(),
  ));

test("no filter scans the collection, for an administrator or a reader", async () => {
  for (const query of [...Object.entries(FILTERS).map(([name, value]) => ({ [name]: value })), ...COMBINED]) {
    for (const client of clients) {
      const plans = (await profile(() => client.exported({ ...query, limit: 5, format: "smiles" }))).map(
        ({ planSummary }) => planSummary,
      );
      expect([query, plans.length > 0, plans.filter((plan) => !/^(IXSCAN|IDHACK)/.test(plan))]).toEqual([
        query,
        true,
        [],
      ]);
    }
  }
});

test.each([
  "/api/compounds/VXN-0000200",
  "/api/compounds/export?registration_ids=VXN-0000201",
  "/api/compounds/export?offset=290&limit=1",
])("%s reads one document, however many there are", async (path) => {
  const operations = await profile(() => clients[1].call("GET", path));
  expect(Math.max(...operations.map(({ docsExamined }) => docsExamined))).toBe(1);
});
