import swagger, { type StaticDocumentSpec } from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import { openApiDocument } from "@retort/contracts";
import { JSON_TYPE } from "@retort/service";
import type { FastifyInstance } from "fastify";

const POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

/** `/openapi.json`, and `/docs`, which loads nothing from another host. */
export async function mountDocs(app: FastifyInstance): Promise<void> {
  const text = JSON.stringify(openApiDocument());
  app.get("/openapi.json", (_request, reply) => reply.headers(JSON_TYPE).send(text));
  await app.register(swagger, {
    mode: "static",
    specification: { document: JSON.parse(text) as StaticDocumentSpec["document"] },
  });
  await app.register(swaggerUi, {
    routePrefix: "/docs",
    staticCSP: POLICY,
    theme: { title: "Retort API" },
    uiConfig: { layout: "BaseLayout", validatorUrl: null },
  });
}
