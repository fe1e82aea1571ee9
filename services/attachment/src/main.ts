import { runService } from "@retort/service/process";

await runService("attachment", () => import("./app.js"));
