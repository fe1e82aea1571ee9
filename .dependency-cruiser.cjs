const TESTS = "\\.(test|fixture)\\.tsx?$";
const IO = "node_modules/(mongodb|kafkajs|fastify|undici)/";

module.exports = {
  forbidden: [
    { name: "no-cycles", from: {}, to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } } },
    {
      name: "services-keep-apart",
      from: { path: "^services/([^/]+)/" },
      to: { path: "^services/", pathNot: "^services/$1/" },
    },
    { name: "libraries-know-no-service", from: { path: "^libs/" }, to: { path: "^(services|cli)/" } },
    {
      name: "workspaces-meet-at-their-exports",
      from: { path: "^((?:libs|services)/[^/]+|cli|bench)/" },
      to: { path: "^(libs|services)/[^/]+/src/", pathNot: "^$1/" },
    },
    {
      name: "kafkajs-in-one-folder",
      from: { pathNot: ["^libs/event-store/src/transport/", "^test/", TESTS] },
      to: { path: "node_modules/kafkajs/" },
    },
    {
      name: "chemistry-knows-no-server",
      from: { path: "^libs/(search|chem|records|access|contracts)/" },
      to: { path: IO },
    },
    {
      name: "deciders-do-no-io",
      from: { path: "/(decider|state)\\.ts$" },
      to: {
        path: [IO, "^libs/(service|event-store)/", "^(fs|net|http|child_process)"],
        dependencyTypesNot: ["type-only"],
      },
    },
    {
      name: "conformance-knows-only-http",
      from: { path: "^test/conformance/" },
      to: { path: "^(services|cli|libs)/", pathNot: "^libs/testing/" },
    },
    {
      name: "test-code-stays-in-tests",
      from: { pathNot: [TESTS, "^(test|libs/testing)/"] },
      to: { path: "^libs/testing/" },
    },
  ].map((rule) => ({ severity: "error", ...rule })),
  options: {
    doNotFollow: { path: "node_modules|/dist/" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};
