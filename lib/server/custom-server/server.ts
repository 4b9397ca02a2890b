// The custom server, in Next.js's sense: we own the listener, and Next.js routes each request. `npm start`, the
// `serve` command and `start()` use it, to bind loopback by default, stop gracefully and run inside a script.
import { createServer } from "node:http";
import { readSettings } from "../../support/settings.ts";
import { backendOf } from "../backend.ts";
import { seedNewStore, startSystem, type System, type SystemOptions } from "../system.ts";
import { gracefulClose, listen } from "./listen.ts";
import { startNextApp } from "./next-app.ts";
import { type RequestListener, requestListener } from "./request-listener.ts";

export interface ServerOptions extends SystemOptions {
  /** Leaves a new store without the hero schema and data. */
  readonly empty?: boolean;
  /** Serves the pages from their source, with hot reload. */
  readonly dev?: boolean;
  /** Runs once the store is open, before any request is answered. */
  readonly prepare?: (system: System) => Promise<void>;
  /** Told what the server is doing while it starts. */
  readonly onStep?: (step: string) => void;
}

export interface RunningServer {
  /** Such as `http://127.0.0.1:3000`. */
  readonly url: string;
  readonly system: System;
  stop(): Promise<void>;
}

/** How long, beyond a query's time limit, a stopping server waits for the requests under way. */
const GRACE_MS = 5000;
/** Longer than the idle time of common load balancers, so that they never reuse a closing connection. */
const KEEP_ALIVE_MS = 65_000;
/** The workbench keeps a whole query in its URL, and the browser repeats that URL in the Referer header. */
const MAX_HEADER_BYTES = 256 * 1024;

/** Starts the system, seeds a new store, and serves the API and the site. */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const { empty = false, dev = false, onStep } = options;
  const settings = readSettings(options.env ?? process.env);
  let listener: RequestListener = stillStarting;
  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS, maxHeaderSize: MAX_HEADER_BYTES },
    (req, res) => void listener(req, res),
  );
  const close = gracefulClose(server);
  // The port is taken first, so that a busy one fails before anything is stored.
  const address = await listen(server, settings);
  let started: System | undefined;
  try {
    // Sign-in needs the port that was taken, which PORT=0 does not say.
    const env = { ...(options.env ?? process.env), PORT: address.port || "80" };
    const system = (started = await startSystem({ ...options, env }));
    if (!empty) await seedNewStore(system, onStep);
    await options.prepare?.(system);
    const app = await startNextApp(backendOf(system), server, address, dev);
    listener = requestListener(system, app);
    let stopped: Promise<void> | undefined;
    const stop = async (): Promise<void> => {
      system.drain();
      await close(dev ? 0 : settings.QUERY_TIMEOUT_MS + GRACE_MS);
      await app.close();
      await system.stop();
    };
    return { url: address.origin, system, stop: () => (stopped ??= stop()) };
  } catch (error) {
    await close(0);
    await started?.stop();
    throw error;
  }
}

const stillStarting: RequestListener = (_, res) => {
  const problem = { type: "about:blank", title: "Service Unavailable", status: 503, code: "starting" };
  res.writeHead(503, { "content-type": "application/problem+json", "retry-after": "1" });
  res.end(JSON.stringify({ ...problem, detail: "The server is starting." }));
  return Promise.resolve();
};
