// Reads the analysts' records as a client would, and puts them and export rows into one shape.
import { randomUUID } from "node:crypto";
import avro from "avsc";
import kafkajs from "kafkajs";
import type { Client, Json } from "./client.js";

const SAME = [
  ...["content_id", "id", "previous_ids", "external_id", "source_system", "project_id", "project_key", "tags"],
  ...["hypothesis_title", "designset_title", "status", "author_username", "assignee_username"],
];
const RENAMED = {
  ...{ smiles: "source", inchikey: "InChIKey", mass: "Mass", exact_mass: "Exact mass", formula: "Formula" },
  ...{ clogp: "cLogP", tpsa: "TPSA", h_bond_donors: "H-bond donors", h_bond_acceptors: "H-bond acceptors" },
  ...{ rotatable_bonds: "Rotatable bonds", fsp3: "FSP3", heavy_atoms: "Heavy atoms", aromatic_rings: "Aromatic rings" },
};
const NOT_PUBLISHED = [
  ...["private", "project_label", "designset_content_id", "hypothesis_content_id", "author", "assignee"],
  ...["create_date", "modify_date", "virtual_id", "substance_id"],
];

const byContentId = (rows: Json[]) => Object.fromEntries(rows.map((row) => [row.content_id, row]));

/** The table that the last record of each compound gives, in the keys of export. */
export function foldRecords(records: Json[]) {
  const present = Object.values(byContentId(records)).filter(({ event_type }) => event_type !== "CompoundRemoved");
  return byContentId(
    present.map((record) => ({
      ...Object.fromEntries(SAME.map((key) => [key, record[key]])),
      ...Object.fromEntries(Object.entries(RENAMED).map(([column, key]) => [key, record[column]])),
      ...record.data,
      ...record.fields,
    })),
  );
}

/** The shared compounds that export shows, without what analysts are not told. */
export async function sharedTable(client: Client) {
  const query = { visibility: "public", format: "smiles", limit: 100_000 };
  const fixed = [...SAME, ...Object.values(RENAMED)];
  const isTold = ([key, value]) => fixed.includes(key) || (value !== null && !NOT_PUBLISHED.includes(key));
  const { compounds } = await client.get("/api/compounds/export", query);
  return byContentId(compounds.map((row) => Object.fromEntries(Object.entries(row).filter(isTold))));
}

export async function readChanges(client: Client, cursor = "", limit = 1000) {
  const changes: Json[] = [];
  for (;;) {
    const page = await client.get("/api/compounds/changes", { cursor, limit });
    changes.push(...page.changes);
    cursor = page.nextCursor;
    if (!page.hasMore) return { changes, cursor };
  }
}

export function kafkaClient(broker: string) {
  return new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING, connectionTimeout: 10_000 });
}

/** Every message that a topic has now, each partition in its order. */
export async function readMessages(broker: string, topic: string) {
  const kafka = kafkaClient(broker);
  const [admin, consumer] = [kafka.admin(), kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 })];
  const messages: kafkajs.KafkaMessage[] = [];
  try {
    const count = (await admin.fetchTopicOffsets(topic)).reduce((sum, { high }) => sum + Number(high), 0);
    await consumer.subscribe({ topic, fromBeginning: true });
    await new Promise((resolve, reject) => {
      if (count === 0) return resolve(0);
      consumer.on("consumer.crash", ({ payload }) => reject(payload.error));
      consumer
        .run({ eachMessage: async ({ message }) => void (messages.push(message) >= count && resolve(0)) })
        .catch(reject);
    });
    return messages;
  } finally {
    await Promise.all([admin.disconnect(), consumer.disconnect()]);
  }
}

/** The records of the analysts' topic, decoded with the schemas that the hub's registry gives, and spelled as JSON. */
export async function readTopic(broker: string, prefix: string, hubUrl: string) {
  const types = new Map<number, avro.Type>();
  const records: Json[] = [];
  for (const { key, value } of await readMessages(broker, `${prefix}.public.compounds`)) {
    const id = value.readUInt32BE(1);
    if (!types.has(id)) {
      const { schema } = await (await fetch(`${hubUrl}/schema-registry/schemas/ids/${id}`)).json();
      types.set(id, avro.Type.forSchema(JSON.parse(schema)));
    }
    const record = JSON.parse(JSON.stringify(types.get(id).fromBuffer(value.subarray(5))));
    if (value[0] !== 0 || String(key) !== record.content_id) throw new Error(`The message ${key} is framed wrongly.`);
    records.push({ ...record, occurred_at: new Date(record.occurred_at).toISOString() });
  }
  return records;
}
