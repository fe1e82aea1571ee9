import { availableParallelism } from "node:os";

const common = {
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2023" } }] },
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  modulePathIgnorePatterns: ["<rootDir>/.retort/"],
};

export default {
  testTimeout: 120_000,
  // Most tests run a whole hub. On few cores, a second one would starve its low-priority workers past their time limits.
  maxWorkers: Math.max(1, Math.floor(availableParallelism() / 4)),
  // Also keeps the tests out of the main process, which holds the servers and must last.
  workerIdleMemoryLimit: "1GB",
  projects: [
    {
      ...common,
      displayName: "unit",
      testMatch: ["<rootDir>/{libs,services,cli,bench}/**/*.test.ts"],
      testPathIgnorePatterns: ["/node_modules/", "\\.int\\.test\\.ts$"],
    },
    {
      ...common,
      displayName: "servers",
      testMatch: ["<rootDir>/{libs,services,cli}/**/*.int.test.ts", "<rootDir>/test/**/*.test.ts"],
      globalSetup: "<rootDir>/libs/testing/dist/start-servers.js",
      globalTeardown: "<rootDir>/libs/testing/dist/stop-servers.js",
    },
  ],
};
