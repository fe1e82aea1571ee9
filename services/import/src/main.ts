import { runService } from "@retort/service/process";

await runService("import", () => import("./app.js"));
