const common = {
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2023" } }] },
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  modulePathIgnorePatterns: ["<rootDir>/.retort/"],
};

export default {
  testTimeout: 120_000,
  maxWorkers: 2,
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
