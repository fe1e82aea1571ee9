export { FolderInUse, lockFolder } from "./folder-lock.js";
export { KAFKA_VERSION } from "./kafka-binary.js";
export { type LocalKafka, singleNodeSettings, startKafka } from "./kafka.js";
export { type LocalMongod, startMongod } from "./mongod.js";
export { freePort, requireFreePort } from "./ports.js";
export { type ReplicaSet, startReplicaSet } from "./replica-set.js";
export type { ServerProcess } from "./server-process.js";
export { type Progress, SetupError } from "./setup-error.js";
