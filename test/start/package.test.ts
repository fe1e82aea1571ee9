import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";

const root = new URL("../../", import.meta.url);
const manifest = (folder) => JSON.parse(readFileSync(new URL(`${folder}/package.json`, root), "utf8"));

// npm does not install the dependencies of the workspaces inside a package.
test("the root depends on exactly what the shipped workspaces do", () => {
  const folders = [
    "cli",
    ...["libs", "services"].flatMap((group) => readdirSync(new URL(group, root)).map((name) => `${group}/${name}`)),
  ];
  const shipped = folders.filter((folder) => folder !== "libs/testing");
  const wanted = shipped.flatMap((folder) => {
    const { name, dependencies = {} } = manifest(folder);
    return [
      [name, `file:${folder}`],
      ...Object.entries(dependencies).filter(([other]) => !other.startsWith("@retort/")),
    ];
  });
  const lines = (entries) => [...new Set(entries.map((entry) => entry.join(" ")))].sort();
  expect(lines(Object.entries(manifest(".").dependencies))).toEqual(lines(wanted));
});
