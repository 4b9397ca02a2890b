import { accessWarnings } from "../server/access-warnings.ts";
import { startServer } from "../server/custom-server/server.ts";
import { ExplorerError } from "../support/errors.ts";
import type { ImportFlags } from "./import.ts";

export interface ServeFlags extends ImportFlags {
  readonly empty?: boolean;
  readonly dev?: boolean;
}

/** With `paths`, it first imports those tables, and leaves a new store without heroes. */
export async function serve(paths: readonly string[], { empty, dev, ...flags }: ServeFlags): Promise<never> {
  if (paths.length === 0 && Object.keys(flags).length > 0) {
    throw new ExplorerError("An option for files is given, but no file.", { code: "invalid-option" });
  }
  let tables: readonly string[] = [];
  const server = await startServer({
    dev,
    empty: empty === true || paths.length > 0,
    onStep: (step) => console.error(`${step}…`),
    async prepare({ store, settings }) {
      if (paths.length > 0) tables = await (await import("./import.ts")).importChanged(paths, flags, store, settings);
    },
  });
  const { settings, log } = server.system;
  // As under `next start`, one request's stray error does not take the others down.
  for (const event of ["uncaughtException", "unhandledRejection"]) {
    process.on(event, (err: unknown) => log.error({ err }, event));
  }
  for (const warning of accessWarnings(settings)) console.error(warning);
  // Listening comes first, as whoever reads the message may send a signal at once.
  const stopping = reasonToStop();
  console.log(readyMessage(server.url, tables));

  log.info({ reason: await stopping }, "stopping");
  await server.stop();
  // Next.js leaves timers and watchers behind.
  process.exit(0);
}

function readyMessage(url: string, tables: readonly string[]): string {
  const places = tables.map((name) => [
    name,
    `${url}/data/${encodeURIComponent(name)}  ${url}/api/${encodeURIComponent(name)}`,
  ]);
  const rows = [...(places.length > 0 ? places : [["Dashboard", `${url}/dashboard`]]), ["Swagger UI", `${url}/`]];
  const width = Math.max(...rows.map(([label]) => label.length));
  return ["Hero Explorer is ready.", ...rows.map(([label, place]) => `  ${label.padEnd(width)}  ${place}`)].join("\n");
}

const PARENT_CHECK_MS = 200;

function reasonToStop(): Promise<string> {
  return new Promise((resolve) => {
    process.on("SIGINT", resolve).on("SIGTERM", resolve);
    if (!["start", "npx"].includes(process.env.npm_lifecycle_event ?? "")) return;
    // npm passes a signal to the shell between it and us, and some shells then die without passing it on.
    const shell = process.ppid;
    setInterval(() => process.ppid !== shell && resolve("npm was stopped"), PARENT_CHECK_MS).unref();
  });
}
