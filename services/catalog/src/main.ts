import { runService } from "@retort/service/process";

await runService("catalog", () => import("./app.js"));
