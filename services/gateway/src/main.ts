import { runService } from "@retort/service/process";

await runService("gateway", () => import("./app.js"));
