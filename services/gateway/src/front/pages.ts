import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance } from "fastify";

/** The paths that the web app routes. Any other stays the API's 404. */
const PAGES = [
  "/",
  "/sign-in",
  "/compounds",
  "/compounds/find/:id",
  "/new/compound",
  "/import",
  "/admin/:section(^(?:users|projects|statuses|fields)$)",
];

const OWN_FILES = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'";
const APP_POLICY = `${OWN_FILES}; img-src 'self' data:; frame-ancestors 'none'`;
/** Ketcher compiles code and writes styles as it runs, so it has a frame of its own with this looser policy. */
const SKETCHER_POLICY = [
  OWN_FILES,
  "script-src 'self' 'unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "worker-src 'self' blob:",
  "frame-ancestors 'self'",
].join("; ");

const HEADERS = { "x-content-type-options": "nosniff", "referrer-policy": "same-origin" };

/** Serves the built web app. Assets have a hash in their names, so only the pages need asking for again. */
export async function mountPages(app: FastifyInstance): Promise<void> {
  const root = fileURLToPath(new URL("dist/", import.meta.resolve("@retort/web/package.json")));
  await app.register(async (pages) => {
    pages.addHook("onRequest", (_request, reply, done) => {
      void reply.headers(HEADERS);
      done();
    });
    await pages.register(fastifyStatic, {
      root: `${root}assets`,
      prefix: "/assets/",
      index: false,
      immutable: true,
      maxAge: "1y",
    });
    const serve = (path: string, file: string, policy: string): void => {
      pages.get(path, (_request, reply) =>
        reply
          .headers({ "content-security-policy": policy, "cache-control": "no-cache" })
          .sendFile(file, root, { cacheControl: false }),
      );
    };
    for (const path of PAGES) serve(path, "index.html", APP_POLICY);
    serve("/sketcher", "sketcher.html", SKETCHER_POLICY);
  });
}
