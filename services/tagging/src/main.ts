import { runService } from "@retort/service/process";

await runService("tagging", () => import("./app.js"));
