export * from "./eventually.js";
export * from "./given.js";
export * from "./hub.js";
export * from "./commits.js";
export * from "./database.js";
export * from "./client.js";
