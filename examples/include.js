// Copies each example into the docs, under the comment that names it. With --check it fails where one differs instead.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const root = new URL("../", import.meta.url);
const BLOCK = /(<!-- (examples\/\S+) -->\n\n```\w+\n)[^]*?^```$/gm;

for (const name of readdirSync(new URL("docs/", root)).filter((file) => file.endsWith(".md"))) {
  const page = new URL(`docs/${name}`, root);
  const text = readFileSync(page, "utf8");
  const wanted = text.replace(
    BLOCK,
    (_block, head, file) => `${head}${readFileSync(new URL(file, root), "utf8")}\`\`\``,
  );
  if (wanted === text) continue;
  if (process.argv.includes("--check")) throw new Error(`docs/${name} has an outdated example: run "npm run docs".`);
  writeFileSync(page, wanted);
}
