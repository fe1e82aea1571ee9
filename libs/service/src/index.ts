export { createMongoClient, databaseOf } from "./database.js";
export { Answer, json, JSON_TYPE, redirect } from "./http/answer.js";
export { isMultipart } from "./http/body.js";
export { type Front, type FrontOptions, mountHealth } from "./http/front.js";
export { type Incoming, queryOf, type Request, type Serve } from "./http/handlers.js";
export { createServer, type Server } from "./http/server.js";
export { signServiceToken, useServiceTokens } from "./http/service-token.js";
export * from "./runtime.js";
export * from "./settings/settings.js";
