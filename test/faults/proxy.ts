import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** Passes HTTP on to a loopback port. It can lose the answer to a write, which the server has then already carried out. */
export async function startProxy(port: number) {
  const sockets = new Set<Socket>();
  let toCut = 0;
  let cut = 0;
  const server = createServer((caller) => {
    const target = connect(port, "127.0.0.1");
    let writing = false;
    for (const socket of [caller, target]) {
      sockets.add(socket.setNoDelay(true));
      socket.on("error", () => undefined).on("close", () => sockets.delete(socket));
    }
    caller.on("close", () => target.destroy());
    target.on("close", () => caller.end());
    caller.on("data", (data) => {
      const method = /^(GET|POST|PATCH|PUT|DELETE) \//.exec(data.toString("latin1", 0, 10))?.[1];
      if (method) writing = method !== "GET";
      target.write(data);
    });
    target.on("data", (data) => {
      if (!writing || toCut === 0) return void caller.write(data);
      [toCut, cut] = [toCut - 1, cut + 1];
      caller.destroy();
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cutAnswers: (count: number) => void (toCut = count),
    answersCut: () => cut,
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
