import { PUBLIC_SUBJECT, publishedSchemas } from "@retort/contracts";

/** Registers the public schema with a registry that speaks Confluent's API, and gives the ID that it has there. */
export async function registerPublicSchema(registry: URL, topic: string): Promise<number> {
  const address = `${registry.origin}${registry.pathname.replace(/\/$/, "")}/subjects/${topic}-value/versions`;
  const login = Buffer.from(decodeURIComponent(`${registry.username}:${registry.password}`)).toString("base64");
  const response = await fetch(address, {
    method: "POST",
    headers: {
      "content-type": "application/vnd.schemaregistry.v1+json",
      ...(registry.username && { authorization: `Basic ${login}` }),
    },
    body: JSON.stringify({ schema: publishedSchemas().findLast(({ subject }) => subject === PUBLIC_SUBJECT)?.text }),
    signal: AbortSignal.timeout(10_000),
  });
  const text = await response.text();
  const id = response.ok && (JSON.parse(text) as { id?: unknown }).id;
  if (typeof id === "number") return id;
  throw new Error(`The registry of RETORT_SCHEMA_REGISTRY_URL answered ${response.status}: ${text.slice(0, 300)}`);
}
