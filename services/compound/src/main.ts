import { runService } from "@retort/service/process";

await runService("compound", () => import("./app.js"));
