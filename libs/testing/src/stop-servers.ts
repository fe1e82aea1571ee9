import { cleanUps } from "./start-servers.js";

/** Jest's global teardown. */
export default async function stopServers(): Promise<void> {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
}
