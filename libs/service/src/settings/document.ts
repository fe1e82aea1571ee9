// `npm run docs`: rewrites the table of settings at the end of the page that it is given.
import { readFileSync, writeFileSync } from "node:fs";
import { ALL_SETTINGS } from "./settings.js";

const MARK = "<!-- npm run docs writes this table. -->";
const page = process.argv[2] ?? "";
const rows = ALL_SETTINGS.map(
  ({ variable, byDefault, meaning }) => `| \`${variable}\` | ${byDefault ? `\`${byDefault}\`` : ""} | ${meaning} |`,
);
const [before = ""] = readFileSync(page, "utf8").split(MARK);
writeFileSync(page, [before + MARK, "", "| variable | default | meaning |", "| - | - | - |", ...rows, ""].join("\n"));
