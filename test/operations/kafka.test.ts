import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { freePort } from "@retort/local-infra";
import { describeWithKafka, eventually, retort, startHub, testServers } from "@retort/testing";
import { connect } from "../support/client.js";
import { importRows, openLab } from "../support/lab.js";
import { kafkaClient, readMessages } from "../support/public-records.js";

const STRUCTURE = "FC(F)(F)c1ccc(Br)cc1";
const FOREIGN_ID = 4711;

describeWithKafka("six processes, watched by an operator", () => {
  const [spans, registered] = [[], []];
  const broker = testServers.kafkaBroker;
  let hub, lab, receiver, metricsPort;

  beforeAll(async () => {
    // Takes OTLP, and stands in for a company's schema registry.
    receiver = createServer(async (request, response) => {
      const body = JSON.parse(await buffer(request));
      for (const { resource, scopeSpans } of body.resourceSpans ?? []) {
        const service = resource.attributes.find(({ key }) => key === "service.name").value.stringValue;
        spans.push(...scopeSpans.flatMap(({ scope, spans: own }) => own.map((span) => ({ ...span, service, scope }))));
      }
      if (body.schema) registered.push({ path: request.url, login: request.headers.authorization, ...body });
      response.setHeader("content-type", "application/json").end(JSON.stringify(body.schema ? { id: FOREIGN_ID } : {}));
    }).listen(0, "127.0.0.1");
    await once(receiver, "listening");
    const address = `127.0.0.1:${receiver.address().port}`;
    metricsPort = await freePort();
    hub = await startHub("kafka", {
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://${address}`,
      OTEL_EXPORTER_OTLP_PROTOCOL: "http/json",
      OTEL_BSP_SCHEDULE_DELAY: "200",
      RETORT_LOG_LEVEL: "debug",
      RETORT_METRICS_PORT: String(metricsPort),
      RETORT_SCHEMA_REGISTRY_URL: `http://user:p%40ss@${address}/registry/`,
    });
    lab = await openLab(hub);
    await lab.create(STRUCTURE);
  }, 240_000);
  afterAll(async () => {
    await hub.stop();
    receiver.close().closeAllConnections();
  });

  async function metric(series) {
    const pages = [0, 1, 2, 3, 4, 5].map(async (at) =>
      (await fetch(`http://127.0.0.1:${metricsPort + at}/metrics`)).text(),
    );
    const line = (await Promise.all(pages))
      .join("")
      .split("\n")
      .find((text) => text.startsWith(`${series} `));
    return line && Number(line.slice(series.length));
  }

  test("one trace runs from the gateway through a service, MongoDB and Kafka into the listener, and is in the logs", async () => {
    const [{ id }] = await lab.compounds();
    const traceId = "ab".repeat(16);
    const traceparent = `00-${traceId}-${"cd".repeat(8)}-01`;
    await lab.chemist.post(`/api/tags/${id}`, { command: "Add", tags: ["traced"] }, { traceparent });
    await eventually(() => {
      const trace = spans.filter((span) => span.traceId === traceId);
      const pathTo = (span) =>
        span
          ? [...pathTo(trace.find(({ spanId }) => spanId === span.parentSpanId)), `${span.service}: ${span.name}`]
          : [];
      const request = ["retort-gateway: POST /api/tags/:id", "retort-tagging: POST /api/tags/:id"];
      expect(trace.map(pathTo)).toEqual(
        expect.arrayContaining([
          [...request, expect.stringMatching(/^retort-tagging: .*insert/)],
          [...request, `retort-tagging: publish ${hub.prefix}.tagging.events`],
          [...request, "retort-compound: project tagging", expect.stringMatching(/^retort-compound: .*update/)],
        ]),
      );
    });
    const lines = hub
      .output()
      .split("\n")
      .filter((line) => line.includes(traceId));
    expect(lines.map((line) => JSON.parse(line).service)).toEqual(expect.arrayContaining(["gateway", "tagging"]));
  });

  test("logs and spans hold no credential and no structure, even at debug and after errors", async () => {
    await lab.compounds({ structure: STRUCTURE });
    await lab.chemist.try.get("/api/compounds/export", { structure: `${STRUCTURE}(\n{"forged":1}` });
    await lab.chemist.try.get(`/api/compounds/${encodeURIComponent(STRUCTURE)}`);
    await connect(hub.url).try.post("/auth/session", { username: "admin", password: `${hub.adminPassword}x` });
    await importRows(lab.chemist, [lab.row("good", STRUCTURE), lab.row("bad", `${STRUCTURE}1`)]);
    await eventually(() => expect(spans.map(({ name }) => name)).toContain("GET /api/import/rawdata/errors/:id"));
    const recorded = hub.output() + JSON.stringify(spans);
    const mongoPassword = new URL(hub.env.RETORT_MONGODB_URL).password;
    const secrets = [hub.adminKey, hub.adminPassword, lab.chemist.apiKey, hub.env.RETORT_SERVICE_SECRET, mongoPassword];
    for (const secret of [...secrets.filter(Boolean), "p%40ss", "c1ccc", "forged"])
      expect(recorded).not.toContain(secret);
  });

  test("metrics cover requests, searches, imports, lag and backlog", () =>
    eventually(async () => {
      for (const [series, value] of Object.entries({
        'retort_http_request_duration_seconds_count{service="gateway",method="POST",route="/api/tags/:id",status="200"}': 1,
        'retort_http_request_duration_seconds_count{service="gateway",method="POST",route="/auth/session",status="401"}': 1,
        'retort_search_duration_seconds_count{service="compound",type="sss",outcome="ok"}': 1,
        'retort_search_duration_seconds_count{service="compound",type="sss",outcome="refused"}': 1,
        'retort_import_rows_total{service="import",outcome="imported"}': 1,
        'retort_import_rows_total{service="import",outcome="failed"}': 1,
        'retort_import_rows_remaining{service="import"}': 0,
        'retort_projection_lag_commits{service="compound",source="tagging"}': 0,
        [`retort_relay_backlog_commits{service="compound",topic="${hub.prefix}.public.compounds"}`]: 0,
        'retort_database_up{service="catalog"}': 1,
        'retort_transport_up{service="catalog"}': 1,
      }))
        expect([series, await metric(series)]).toEqual([series, value]);
    }));

  test("the public schema is registered with the registry of the settings, whose ID frames the messages", async () => {
    expect(registered[0]).toMatchObject({
      path: `/registry/subjects/${hub.prefix}.public.compounds-value/versions`,
      login: `Basic ${btoa("user:p@ss")}`,
    });
    expect(JSON.parse(registered[0].schema).name).toBe("CompoundChange");
    const messages = await readMessages(broker, `${hub.prefix}.public.compounds`);
    expect([...new Set(messages.map(({ value }) => value.readUInt32BE(1)))]).toEqual([FOREIGN_ID]);
  });

  test("a message that cannot be decoded is counted, listed and retried", async () => {
    const env = { ...hub.env, RETORT_KAFKA_BROKERS: broker };
    const topic = `${hub.prefix}.attachment.events`;
    const producer = kafkaClient(broker).producer({ createPartitioner: () => () => 0 });
    await producer.connect();
    await producer.send({ topic, messages: [{ value: "junk" }] });
    await producer.disconnect();
    await eventually(async () => {
      for (const service of ["catalog", "compound"])
        expect(await metric(`retort_parked_messages{service="${service}"}`)).toBe(1);
    });
    expect((await retort(["parked", "list"], env)).stdout).toMatch(
      new RegExp(`^catalog\t${topic}\t0\t.*no Confluent framing`),
    );
    expect((await retort(["parked", "retry"], env)).stdout).toMatch(/^attachment.events: settled 2/);
    expect((await retort(["parked", "list"], env)).stdout).toBe("");
    expect(await metric('retort_parked_messages{service="compound"}')).toBe(0);
  });

  test("lost topics are filled again, and the hub goes on", async () => {
    const topics = ["compound.events", "tagging.events", "public.compounds"].map((name) => `${hub.prefix}.${name}`);
    const contents = () =>
      Promise.all(
        topics.map(
          async (topic) => new Set((await readMessages(broker, topic)).map(({ value }) => value.toString("hex"))),
        ),
      );
    const before = await contents();
    const admin = kafkaClient(broker).admin();
    await admin.deleteTopics({ topics });
    await admin.disconnect();
    await retort(["refill"], { ...hub.env, RETORT_KAFKA_BROKERS: broker });
    await eventually(async () => expect(await contents()).toEqual(before));

    const { id } = await lab.create("CCO");
    await eventually(() => lab.chemist.post(`/api/tags/${id}`, { command: "Add", tags: ["after"] }));
    await eventually(async () => expect((await lab.read(id)).tags).toEqual(["after"]));
  }, 240_000);
});
