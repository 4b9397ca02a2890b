import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { ExplorerError } from "../../support/errors.ts";
import { listeningUrl, type Settings } from "../../support/settings.ts";

/** Resolves to the address that a browser on this machine can open. */
export async function listen(server: Server, { HOST, PORT }: Settings): Promise<URL> {
  await once(server.listen(PORT, HOST), "listening").catch((cause: NodeJS.ErrnoException) => {
    const problem =
      cause.code === "EADDRINUSE"
        ? `Port ${PORT} on ${HOST} is in use. Set PORT to another.`
        : `Cannot listen on ${HOST}, port ${PORT} (${cause.code}). Check HOST and PORT.`;
    throw new ExplorerError(problem, { code: "cannot-listen", kind: "unavailable", cause });
  });
  return listeningUrl({ HOST, PORT: (server.address() as AddressInfo).port });
}

const IDLE_SWEEP_MS = 20;

/** Call it before `server` listens. The result lets the requests under way finish, and cuts off the rest after `graceMs`. */
export function gracefulClose(server: Server): (graceMs: number) => Promise<void> {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  function closeIdle(): void {
    server.closeIdleConnections();
    // Node does not count a connection as idle before its first request, and clients open some in advance.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  }
  return async (graceMs) => {
    // A connection whose request ends after `close` would otherwise be kept alive.
    const sweep = setInterval(closeIdle, IDLE_SWEEP_MS);
    const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(sweep);
    clearTimeout(deadline);
  };
}
