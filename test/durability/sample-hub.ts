export function rowsOf(count) {
  return Array.from({ length: count }, (_, n) => ({
    external_id: `row ${n}`,
    source: `${"C".repeat(1 + (n % 20))}Oc1ccc(cc1)C(=O)N${"C".repeat(Math.floor(n / 20) % 20)}S${"C".repeat(Math.floor(n / 400))}`,
    ...{ owner_username: "admin", project_key: "P", status_id: 1, designset_title: `Set ${Math.floor(n / 700)}` },
    add_tags: [`batch ${n % 7}`],
    raw_data: { n },
  }));
}

/** Puts something into every read model, and edits what an import had written. */
export async function fillHub({ call, imported }) {
  await call("POST", "/api/projects", { key: "P", open: true });
  await call("POST", "/api/statuses", { label: "On hold" });
  await call("POST", "/api/fields", { name: "priority", type: "number" });
  const [first, ...rest] = rowsOf(300);
  await imported([
    { ...first, owner_username: "new", allow_user_provisioning: true },
    ...rest,
    { ...first, external_id: "bad", source: "?" },
  ]);
  await call("PUT", "/api/projects/1/members/new");
  await call("PATCH", "/api/compounds/VXN-0000001", {
    source: "c1ccncc1",
    status_label: "On hold",
    substance_id: "S-1",
  });
  await call("POST", "/api/compounds/S-1/data", { column: "n", value: "edited" });
  await call("POST", "/api/compounds/S-1/additionalfield", { name: "priority", value: 2 });
  await call("POST", "/api/tags/S-1", { command: "ReplaceAll", tags: ["edited"] });
  await call("POST", "/api/compounds/S-1/attach", {
    comment: "A note",
    files: [{ fileName: "a.txt", content: "[1]" }],
  });
  await call("DELETE", "/api/compounds/VXN-0000002");
  const [{ content_id }] = await call("GET", "/api/designsets");
  await call("PATCH", `/api/designsets/${content_id}`, { title: "Renamed" });
  await call("POST", `/api/tags/${content_id}`, { command: "Add", tags: ["set"] });
}

export function readEverything({ call }) {
  const paths = [
    ...["users", "tokens", "projects", "projects/1/members", "hypotheses", "designsets", "statuses", "fields"],
    ...["compounds/export", "compounds/export?structure=n", "compounds/S-1/history", "compounds/S-1/attachments"],
    ...["import/rawdata/status/1", "import/rawdata/errors/1"],
  ];
  return Promise.all(paths.map((path) => call("GET", `/api/${path}`)));
}
