import { afterAll } from "@jest/globals";
import { type Db, MongoClient } from "mongodb";
import { testServers, uniqueName } from "./hub.js";

/** Gives a function that opens a database of the test run's MongoDB: a new one unless it is named. */
export function useDatabases(): (name?: string) => Db {
  const client = new MongoClient(testServers.mongodbUrl, {
    writeConcern: { w: "majority", journal: true },
    ignoreUndefined: true,
  });
  afterAll(() => client.close());
  return (name = uniqueName()) => client.db(name);
}
