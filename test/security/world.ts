import { randomBytes } from "node:crypto";
import type { Json } from "../support/client.js";
import { adminOf, createProject, createUser, importRows, type RunningHub, unique, type User } from "../support/lab.js";
import { png } from "../support/pictures.js";

export const PLACES = ["shared", "private", "open", "elsewhere"] as const;
export type Place = (typeof PLACES)[number];
export type World = Awaited<ReturnType<typeof buildWorld>>;
export type Record = Awaited<ReturnType<typeof buildRecord>>;

/** One compound, with all that can hang on it. Each part has a word that must reach only those who may see that part. */
async function buildRecord(author: User, project: Json, isPrivate: boolean, isotope: number) {
  // Long, so that no column is by chance near enough to another to be suggested for it.
  const column = `column-${randomBytes(16).toString("hex")}`;
  const [tag, comment, internal, externalId, formerly] = ["tag", "comment", "internal", "external", "former"].map(
    unique,
  );
  const hypothesis = await author.post("/api/hypotheses", {
    project_id: project.project_id,
    title: unique("hypothesis"),
  });
  const set = await author.post("/api/designsets", { parent_content_id: hypothesis.content_id, title: unique("set") });
  const source = `[${isotope}CH3]CO`;
  const row = {
    ...{ external_id: externalId, source, owner_username: author.username, project_key: project.key, status_id: 1 },
    ...{
      hypothesis_title: hypothesis.title,
      designset_title: set.title,
      raw_data: { [column]: formerly },
      add_tags: [tag],
    },
  };
  const { id: session } = await importRows(author, [row, { ...row, external_id: `${externalId}!`, source: "C1" }]);
  const [compound] = (await author.get("/api/compounds/export", { external_ids: externalId })).compounds;
  const path = `/api/compounds/${compound.content_id}`;
  const files = [{ fileName: "a.png", contentBase64: (await png(8, 8)).toString("base64") }];
  await author.post(`${path}/attach`, { comment, files });
  await author.post(`${path}/attach`, { comment: internal, files, visibility: "internal" });
  const attachments = await author.get(`${path}/attachments`);
  // It has been shared, in the change feed too, and has an earlier state for `as_of` to give away.
  await author.get("/api/compounds/changes");
  const moment = new Date().toISOString();
  await author.patch(path, { private: isPrivate });
  await author.post(`${path}/data`, { column, value: 1 });
  return {
    ...{ project, hypothesis, set, compound, row, source, column, session, moment, attachments },
    words: {
      compound: [`[${isotope}CH3]`, compound.InChIKey, column, tag, comment, externalId, formerly],
      // A removal in the change feed names these.
      ids: [compound.id, compound.content_id],
      internal: [internal, attachments[1].attachment_id],
      project: [project.key, hypothesis.title, hypothesis.content_id, set.title, set.content_id],
    },
  };
}

export async function buildWorld(hub: RunningHub) {
  const admin = { ...adminOf(hub), username: "admin", user_id: 1 } as User;
  const [author, member, outsider] = [
    await createUser(hub, "author"),
    await createUser(hub, "member"),
    await createUser(hub, "outsider"),
  ];
  const [reader, importer] = [await createUser(hub, "reader", "READ_ALL"), await createUser(hub, "importer", "IMPORT")];
  const team = await createProject(hub, [author, member]);
  const records = {
    shared: await buildRecord(author, team, false, 101),
    private: await buildRecord(author, team, true, 102),
    open: await buildRecord(author, await createProject(hub, [author], { open: true }), false, 103),
    elsewhere: await buildRecord(author, await createProject(hub, [author]), false, 104),
  };
  return { users: { admin, author, member, reader, importer, outsider }, records };
}

/** The rules of the API doc, written out apart from the code: what each kind of caller may do in each place. */
export const RIGHTS = {
  //       shared   private  open     elsewhere
  admin: ["write", "write", "write", "write"],
  author: ["write", "write", "write", "write"],
  member: ["write", "none", "read", "none"],
  reader: ["read", "none", "read", "read"],
  importer: ["none", "none", "read", "none"],
  outsider: ["none", "none", "read", "none"],
} as const;

export type Role = keyof typeof RIGHTS;

export function rightsOf(role: Role, place: Place) {
  const compound = RIGHTS[role][PLACES.indexOf(place)];
  return { compound, project: place === "private" ? RIGHTS[role][0] : compound };
}
