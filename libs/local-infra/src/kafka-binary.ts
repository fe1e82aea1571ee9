import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { cached, cacheDirectory } from "./cache.js";
import { findOnPath, messageOf, run } from "./programs.js";
import { type Progress, SetupError } from "./setup-error.js";

export const KAFKA_VERSION = "4.2.1";

const POM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>retort</groupId><artifactId>local-kafka</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>org.apache.kafka</groupId><artifactId>kafka_2.13</artifactId><version>${KAFKA_VERSION}</version></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-simple</artifactId><version>1.7.36</version></dependency>
  </dependencies>
</project>`;

async function findJava(): Promise<string> {
  const home = process.env["JAVA_HOME"];
  for (const java of [home && join(home, "bin", "java"), findOnPath("java")]) {
    const banner = java ? await run(java, ["-version"]).catch(() => "") : "";
    if (java && Number(/version "(\d+)/.exec(banner)?.[1]) >= 17) return java;
  }
  throw new SetupError("A local Kafka needs Java 17 or later: install it, or set RETORT_KAFKA_BROKERS.");
}

async function findDistribution(progress: Progress): Promise<string> {
  const home = process.env["KAFKA_HOME"];
  if (home && existsSync(join(home, "libs"))) return home;
  if (home) throw new SetupError(`KAFKA_HOME is ${home}, which has no libs folder: point it at an unpacked Kafka.`);
  return cached(`kafka-${KAFKA_VERSION}`, async (draft) => {
    const maven = findOnPath("mvn");
    if (!maven) throw new SetupError("A local Kafka is fetched with Maven: install Maven, or set KAFKA_HOME.");
    progress(`Fetching Apache Kafka ${KAFKA_VERSION} with Maven into ${cacheDirectory()} (once)…`);
    await writeFile(join(draft, "pom.xml"), POM);
    await run(maven, ["-B", "-q", "dependency:copy-dependencies", "-DoutputDirectory=libs"], draft).catch(
      (error: unknown) => {
        throw new SetupError(`Maven could not fetch Kafka (${messageOf(error)}): try again, or set KAFKA_HOME.`);
      },
    );
  });
}

export async function findKafka(progress: Progress): Promise<{ java: string; classPath: string }> {
  const java = await findJava();
  return { java, classPath: join(await findDistribution(progress), "libs", "*") };
}
