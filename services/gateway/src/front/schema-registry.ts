import { publishedSchemas, schemaFingerprint, topicOf } from "@retort/contracts";
import type { FastifyInstance } from "fastify";

interface Version {
  subject: string;
  version: number;
  id: number;
  schema: string;
}

type Params = Partial<Record<"id" | "subject" | "version", string>>;

const ROOT = "/schema-registry";
const HEADERS = { "content-type": "application/vnd.schemaregistry.v1+json", "x-content-type-options": "nosniff" };

/** Confluent's clients go by these codes. The first three digits are the HTTP status. */
class RegistryError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

function fail(code: number, message: string): never {
  throw new RegistryError(code, message);
}

function fingerprintIn(body: unknown): string {
  try {
    return schemaFingerprint((JSON.parse(String(body)) as { schema: string }).schema);
  } catch {
    return fail(42_201, 'The body must be JSON, with an Avro schema as text under "schema".');
  }
}

/** The reading side of Confluent's registry API, over the published schemas. Subjects are named `<topic>-value`. */
export function mountSchemaRegistry(app: FastifyInstance, topicPrefix: string): void {
  const all = publishedSchemas().map(({ id, subject, text }, index, schemas): Version => {
    const version = schemas.slice(0, index + 1).filter((other) => other.subject === subject).length;
    const schema = JSON.stringify(JSON.parse(text));
    return { subject: `${topicPrefix}.${topicOf(subject)}-value`, version, id, schema };
  });
  const byId = ({ id }: Params): Version =>
    all.find((known) => String(known.id) === id) ?? fail(40_403, "No schema has this ID.");
  function versionsOf({ subject }: Params): Version[] {
    const versions = all.filter((known) => known.subject === subject);
    return versions.length > 0 ? versions : fail(40_401, `No such subject. ${ROOT}/subjects lists them.`);
  }
  function byVersion(params: Params): Version {
    const { version = "" } = params;
    if (!/^(latest|-1|[1-9]\d*)$/.test(version)) fail(42_202, 'A version is a number from 1, or "latest".');
    const index = /^\d/.test(version) ? Number(version) - 1 : -1;
    return versionsOf(params).at(index) ?? fail(40_402, "The subject has no such version.");
  }

  function serve(method: string | string[], path: string, answer: (params: Params, body: unknown) => unknown): void {
    app.route({
      method,
      url: ROOT + path,
      bodyLimit: 256 * 1024,
      handler({ params, body }, reply) {
        void reply.headers(HEADERS);
        try {
          return reply.send(JSON.stringify(answer(params as Params, body)));
        } catch (error) {
          if (!(error instanceof RegistryError)) throw error;
          const { code, message } = error;
          return reply.code(Number(String(code).slice(0, 3))).send(JSON.stringify({ error_code: code, message }));
        }
      },
    });
  }

  const config = { compatibilityLevel: "FULL_TRANSITIVE" };
  serve("GET", "", () => ({}));
  serve("GET", "/config", () => config);
  serve("GET", "/config/:subject", (params) => versionsOf(params).length > 0 && config);
  serve("GET", "/mode", () => ({ mode: "READONLY" }));
  serve("GET", "/schemas", () => all);
  serve("GET", "/schemas/types", () => ["AVRO"]);
  serve("GET", "/schemas/ids/:id", (params) => ({ schema: byId(params).schema }));
  serve("GET", "/schemas/ids/:id/schema", (params) => JSON.parse(byId(params).schema));
  serve("GET", "/schemas/ids/:id/subjects", (params) => [byId(params).subject]);
  serve("GET", "/schemas/ids/:id/versions", (params) =>
    [byId(params)].map(({ subject, version }) => ({ subject, version })),
  );
  serve("GET", "/subjects", () => [...new Set(all.map(({ subject }) => subject))]);
  serve("GET", "/subjects/:subject/versions", (params) => versionsOf(params).map(({ version }) => version));
  serve("GET", "/subjects/:subject/versions/:version", byVersion);
  serve("GET", "/subjects/:subject/versions/:version/schema", (params) => JSON.parse(byVersion(params).schema));
  serve("POST", "/subjects/:subject", (params, body) => {
    const [versions, wanted] = [versionsOf(params), fingerprintIn(body)];
    const found = versions.findLast(({ schema }) => schemaFingerprint(schema) === wanted);
    return found ?? fail(40_403, "The subject has no such schema.");
  });
  serve("GET", "/*", () => fail(404, "This registry has no such route."));
  serve(["POST", "PUT", "DELETE"], "/*", () => fail(42_205, "This registry is read-only."));
}
