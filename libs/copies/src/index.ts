// Read models that several services keep of one another's events. Each service holds its own, in its own database.
export * from "./catalog.js";
export * from "./compound-ids.js";
export * from "./locators.js";
export * from "./mirror.js";
export * from "./users.js";
