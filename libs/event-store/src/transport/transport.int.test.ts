import { afterEach, describe, expect, test } from "@jest/globals";
import { commitCodec } from "@retort/contracts";
import { describeWithKafka, eventually, testServers, uniqueName, useDatabases } from "@retort/testing";
import { pino } from "pino";
import { openConsumer } from "../following/consumer.js";
import { openLog } from "../log/event-log.js";
import { dropReadModels, projectionCheckpoints } from "../read-models.js";
import { createInProcessTransport } from "./in-process.js";
import { createClient } from "./kafka/client.js";
import { createKafkaTransport } from "./kafka/kafka-transport.js";
import { createSender } from "./kafka/sender.js";
import { eventsTopic } from "./kafka/topics.js";
import { parkedMessages } from "./parked.js";

const database = useDatabases();
const logger = pino({ level: "silent" });
const codec = commitCodec("compound");
const upTo = (count, from = 1) => Array.from({ length: count - from + 1 }, (_, n) => n + from);
const running = [];
afterEach(() => Promise.all(running.splice(0).map(({ stop }) => stop())));

async function setUp(transport) {
  const [writer, reader] = [database(), database()].map((db) => ({ db, logger }));
  const log = await openLog(writer.db, codec);
  const keep = (started) => (running.push(started), started);
  keep({ stop: transport.close });
  return {
    log,
    reader,
    keep,
    publish: () => keep(transport.publish("compound", log, writer)),
    write: (count, source = "CCO") =>
      Promise.all(
        upTo(count).map(() =>
          log.append({ stream: uniqueName(), version: 1, actor: null, events: [{ type: "StructureChanged", source }] }),
        ),
      ),
    async subscribe(before = () => undefined) {
      const commits = [];
      const handle = async (batch) => (before(), commits.push(...batch), true);
      const consumer = await openConsumer({ name: "compound", checkpoints: projectionCheckpoints(reader.db), handle });
      const { stop } = keep(transport.subscribe("group", new Map([["compound", consumer]]), reader));
      return {
        commits,
        stop,
        got: (positions) => eventually(() => expect(commits.map(({ position }) => position)).toEqual(positions)),
      };
    },
  };
}

function contract(createTransport) {
  test("delivers whole commits in order, those from before it started too", async () => {
    const { write, publish, subscribe } = await setUp(createTransport());
    const early = await write(700);
    const listener = await subscribe();
    publish();
    const late = await write(3, "N[C@@H](µ)\n\u0000");
    await listener.got(upTo(703));
    expect(listener.commits).toEqual([...early, ...late]);
  });

  test("resumes after its checkpoint, and from the start once the read models are dropped", async () => {
    const { write, publish, subscribe, reader } = await setUp(createTransport());
    publish();
    await write(5);
    const first = await subscribe();
    await first.got(upTo(5));
    await first.stop();
    await write(2);
    const second = await subscribe();
    await second.got([6, 7]);
    await second.stop();
    await dropReadModels(reader.db);
    await (await subscribe()).got(upTo(7));
  });

  test("a failing handler skips nothing, and the largest commits get through", async () => {
    const { write, publish, subscribe } = await setUp(createTransport());
    let failures = 3;
    publish();
    const listener = await subscribe(() => {
      if (failures-- > 0) throw new TypeError("not now");
    });
    await write(4, "C".repeat(999_800));
    await listener.got(upTo(4));
  });

  test("one who listens later still hears the latest mark", async () => {
    const transport = createTransport();
    const { keep } = await setUp(transport);
    const heard = [];
    transport.announce({ listener: "tagging", source: "compound", position: 4 });
    transport.announce({ listener: "tagging", source: "compound", position: 9 });
    keep(transport.listen((mark) => heard.push(mark)));
    await eventually(() => expect(heard.at(-1)).toEqual({ listener: "tagging", source: "compound", position: 9 }));
    expect(transport.isUp()).toBe(true);
  });
}

describe("the in-process transport", () => contract(createInProcessTransport));

describeWithKafka("the Kafka transport", () => {
  const newSettings = () => ({ brokers: [testServers.kafkaBroker], topicPrefix: uniqueName() });
  contract(() => createKafkaTransport(newSettings(), logger));

  test("parks what it cannot decode, and ignores repeats", async () => {
    const settings = newSettings();
    const { write, publish, subscribe, reader, keep } = await setUp(createKafkaTransport(settings, logger));
    const sender = createSender(createClient(settings, logger), eventsTopic(settings, "compound"));
    keep({ stop: sender.close });
    publish();
    const listener = await subscribe();
    const [first] = await write(2);
    await listener.got([1, 2]);
    await sender.send([
      { value: "junk" },
      { value: codec.encode(first) },
      { value: codec.encode(first).subarray(0, 20) },
    ]);
    await write(1);
    await listener.got([1, 2, 3]);
    const parked = await parkedMessages(reader.db).find().sort({ offset: 1 }).toArray();
    expect(parked.map(({ offset }) => offset)).toEqual([2, 4]);
  });

  test("fills a topic again that was lost", async () => {
    const settings = newSettings();
    const { write, publish, subscribe, reader } = await setUp(createKafkaTransport(settings, logger));
    publish();
    const before = await subscribe();
    await write(5);
    await before.got(upTo(5));
    await before.stop();
    const admin = createClient(settings, logger).admin();
    await admin.deleteTopics({ topics: [eventsTopic(settings, "compound").topic] });
    await eventually(async () =>
      expect(await admin.listTopics()).not.toContain(eventsTopic(settings, "compound").topic),
    );
    await admin.disconnect();
    await write(1);
    await dropReadModels(reader.db);
    await (await subscribe()).got(upTo(6));
  });
});
