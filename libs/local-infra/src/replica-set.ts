import { randomBytes } from "node:crypto";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { addressOf, launchMongod, rootUser } from "./mongod.js";
import { freePort } from "./ports.js";
import type { ServerProcess } from "./server-process.js";
import { type Progress, SetupError } from "./setup-error.js";

export interface Member {
  port: number;
  /** The process that runs now. */
  server: ServerProcess;
  /** Starts it again on the same data, once it has ended. */
  restart: () => Promise<void>;
}

export interface ReplicaSet {
  url: string;
  members: Member[];
  stop: () => Promise<void>;
}

interface ReplicaSetOptions {
  /** An empty one. */
  folder: string;
  password: string;
  members: number;
  /** More arguments for each mongod. */
  args?: string[];
  progress: Progress;
}

const NAME = "retort";
const ELECTION_MS = 60_000;

async function initiate(ports: number[], password: string): Promise<void> {
  const { MongoClient } = await import("mongodb");
  const client = new MongoClient(`mongodb://127.0.0.1:${ports[0] ?? 0}/?directConnection=true`);
  const admin = client.db("admin");
  try {
    const members = ports.map((port, _id) => ({ _id, host: `127.0.0.1:${port}` }));
    // On loopback a silent member is a dead one, so an election need not wait the usual ten seconds.
    const settings = { electionTimeoutMillis: 3000, heartbeatIntervalMillis: 500 };
    await admin.command({ replSetInitiate: { _id: NAME, members, settings } });
    // Only this member has data yet, so it is the one that wins.
    for (const deadline = Date.now() + ELECTION_MS; !(await admin.command({ hello: 1 }))["isWritablePrimary"];) {
      if (Date.now() > deadline) throw new SetupError("The replica set elected no primary.");
      await sleep(50);
    }
    await admin.command(rootUser(password));
  } finally {
    await client.close();
  }
}

/** A real replica set on loopback, with a key file and a password. */
export async function startReplicaSet(options: ReplicaSetOptions): Promise<ReplicaSet> {
  const { folder, password, progress } = options;
  const keyFile = join(folder, "key");
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(keyFile, randomBytes(48).toString("base64"), { mode: 0o600 });
  const args = ["--replSet", NAME, "--keyFile", keyFile, "--oplogSize", "256", ...(options.args ?? [])];
  const quickStop = ["--setParameter", "shutdownTimeoutMillisForSignaledShutdown=100"];

  async function startMember(index: number): Promise<Member> {
    const place = { folder: join(folder, `member-${index}`), port: await freePort(), progress };
    const launch = (): Promise<ServerProcess> => launchMongod(place, [...args, ...quickStop]);
    const member: Member = {
      port: place.port,
      server: await launch(),
      restart: async () => void (member.server = await launch()),
    };
    return member;
  }

  const members: Member[] = [];
  async function stop(): Promise<void> {
    await Promise.all(members.map(({ server }) => server.stop()));
  }
  try {
    while (members.length < options.members) members.push(await startMember(members.length));
    const ports = members.map(({ port }) => port);
    await initiate(ports, password);
    return { url: `${addressOf(ports, password)}&replicaSet=${NAME}`, members, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
