import { readFileSync } from "node:fs";

const { dependencies } = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));
const TESTS = "src/**/*.test.ts";

export default {
  workspaces: {
    ".": {
      entry: ["test/**/*.test.ts", "examples/*.js"],
      project: ["test/**/*.ts", "scripts/*.js", "examples/*.js"],
      ignoreBinaries: ["helm"],
      // The root only repeats the workspaces' dependencies; test/start/package.test.ts holds the two lists equal.
      ignoreDependencies: Object.keys(dependencies),
    },
    cli: { entry: ["src/main.ts"] },
    bench: { entry: ["src/main.ts", "src/hub/main.ts", TESTS] },
    "libs/contracts": { entry: ["src/avro/publish.ts", TESTS] },
    "libs/service": { entry: ["src/settings/document.ts", TESTS] },
    "libs/testing": { entry: ["src/{start,stop}-servers.ts"] },
    "{libs,services}/*": { entry: [TESTS, "src/**/worker.ts"] },
  },
  ignoreExportsUsedInFile: { interface: true, type: true },
};
