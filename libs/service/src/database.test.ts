import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, test } from "@jest/globals";
import { isOutage } from "./database.js";

test("writing to a connection that the server has closed is an outage, and a fault of ours is not", async () => {
  const server = createServer((socket) => socket.end()).listen(0, "127.0.0.1");
  await once(server, "listening");
  const socket = connect(server.address().port, "127.0.0.1").on("error", () => undefined);
  await once(socket.resume(), "close");
  const error = await new Promise((resolve) => socket.write("a command", resolve));
  server.close();
  expect([isOutage(error), isOutage(new TypeError("a bug")), isOutage(undefined)]).toEqual([true, false, false]);
});
