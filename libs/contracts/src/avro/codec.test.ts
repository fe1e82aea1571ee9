import { expect, test } from "@jest/globals";
import avro from "avsc";
import { SERVICES } from "../services.js";
import { commitCodec } from "./codec.js";
import { deriveSchema } from "./derive.js";
import { publishedSchemas } from "./registry.js";

const versionsOf = (service) =>
  publishedSchemas()
    .filter(({ subject }) => subject === service)
    .map(({ text }) => JSON.parse(text));

test("every released public schema can read the current one, and the reverse", () => {
  const current = avro.Type.forSchema(deriveSchema("public"), { wrapUnions: false });
  expect(versionsOf("public").length).toBeGreaterThan(0);
  for (const released of versionsOf("public").map((schema) => avro.Type.forSchema(schema, { wrapUnions: false }))) {
    expect(() => [released.createResolver(current), current.createResolver(released)]).not.toThrow();
  }
});

test.each([...SERVICES, "public"])(
  "the newest schema of %s is its events as defined; if not, run `npm run schemas`",
  (service) => {
    expect(versionsOf(service).at(-1)).toEqual(deriveSchema(service));
  },
);

test.each(SERVICES)("the events of %s can read what every earlier schema wrote", (service) => {
  const reader = avro.Type.forSchema(deriveSchema(service), { wrapUnions: false });
  for (const writer of versionsOf(service))
    expect(() => reader.createResolver(avro.Type.forSchema(writer))).not.toThrow();
});

test("values keep their types, and the message has Confluent's framing", () => {
  const values = [0.1, 1e300, "00123", "", true, null].map((value) => ({ name: "__proto__", value }));
  const commit = {
    ...{ position: 2 ** 40, id: "id", stream: "s", version: 1, time: new Date(), cause: null, traceparent: null },
    actor: { userId: 1, username: "µ" },
    events: [{ type: "DataRecorded", values }, { type: "CompoundDeleted" }],
  };
  const codec = commitCodec("compound");
  const message = codec.encode(commit);
  expect(codec.decode(message)).toEqual(commit);
  expect(message[0]).toBe(0);
  expect(publishedSchemas().find(({ id }) => id === message.readUInt32BE(1)).subject).toBe("compound");
  expect(() => commitCodec("tagging").decode(message)).toThrow(/not one of tagging's/);
});
