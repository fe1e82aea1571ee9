import { exec } from "node:child_process";
import { promisify } from "node:util";
import { read, ROOT } from "./tools.js";

/** The Dockerfile's stages, each as the arguments of its instructions by their keyword. */
function readStages() {
  const stages: Record<string, string[]>[] = [];
  const joined = read("deploy/Dockerfile").replaceAll(/\\\n\s*/g, "");
  for (const [, keyword, rest] of joined.matchAll(/^([A-Z]+) (.*)$/gm)) {
    if (keyword === "FROM") stages.push({});
    (stages.at(-1)[keyword] ??= []).push(rest);
  }
  return stages;
}

export type Image = ReturnType<typeof describeImage>;

/** What the Dockerfile's last stage says, with `folder` in the place of the one that it copies in. */
export function describeImage(folder: string) {
  const stages = readStages();
  const last = stages.at(-1);
  const [, from, source, destination] = /^--from=(\S+) (\S+) (\S+)$/.exec(last.COPY.join(" "));
  const moved = (text: string) => text.replaceAll(destination, folder).replace("$PATH", process.env.PATH);
  const { RUN } = stages.find(({ FROM }) => FROM[0].endsWith(` AS ${from}`));
  const variables = last.ENV.flatMap((line) => line.split(/\s+/)).map((pair) => moved(pair).split(/=(.*)/, 2));
  return {
    user: last.USER[0],
    workdir: moved(last.WORKDIR[0]),
    env: Object.fromEntries(variables),
    entrypoint: JSON.parse(last.ENTRYPOINT[0]).map(moved),
    healthCheck: JSON.parse(last.HEALTHCHECK[0].split("CMD ")[1]),
    /** Runs the stage that fills the folder. This checkout stands in for the one before, which only builds it. */
    stage: () => promisify(exec)(RUN.join(" && ").replaceAll(source, '"$STAGED"'), withFolder(folder)),
  };
}

function withFolder(folder: string) {
  return { cwd: ROOT, env: { ...process.env, STAGED: folder } };
}
