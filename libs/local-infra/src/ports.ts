import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { SetupError } from "./setup-error.js";

async function tryListening(port: number, host: string): Promise<number> {
  const server = createServer().listen(port, host);
  await once(server, "listening");
  const taken = (server.address() as AddressInfo).port;
  await once(server.close(), "close");
  return taken;
}

const handedOut = new Set<number>();

/**
 * A loopback port for a server that starts in a moment. It lies below the range from which the system numbers outgoing
 * connections, one of which could otherwise take it first.
 */
export async function freePort(): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const port = 12_000 + Math.floor(Math.random() * 20_000);
    if (handedOut.has(port)) continue;
    handedOut.add(port);
    try {
      return await tryListening(port, "127.0.0.1");
    } catch (error) {
      if (attempt >= 100) throw error;
    }
  }
}

export async function requireFreePort(port: number, host: string, setting: string): Promise<void> {
  try {
    await tryListening(port, host);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(
      code === "EADDRINUSE"
        ? `Port ${port} is in use: stop the program that holds it, or set ${setting} to another port.`
        : `Cannot listen on ${host}:${port} (${code ?? "unknown cause"}): choose another address or ${setting}.`,
    );
  }
}

export function acceptsConnections(address: { port: number; host: string } | { path: string }): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(address);
    socket.on("error", () => resolve(false));
    socket.on("connect", () => {
      socket.destroy();
      resolve(true);
    });
  });
}
