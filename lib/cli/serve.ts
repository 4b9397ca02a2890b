import { accessWarnings } from "../server/access-warnings.ts";
import { startServer } from "../server/custom-server/server.ts";

export interface ServeFlags {
  readonly empty?: boolean;
  readonly dev?: boolean;
}

export async function serve(flags: ServeFlags): Promise<never> {
  const server = await startServer({ ...flags, onStep: (step) => console.error(`${step}…`) });
  const { settings, log } = server.system;
  // As under `next start`, one request's stray error does not take the others down.
  for (const event of ["uncaughtException", "unhandledRejection"]) {
    process.on(event, (err: unknown) => log.error({ err }, event));
  }
  for (const warning of accessWarnings(settings)) console.error(warning);
  console.log(`Hero Explorer is ready.\n  Dashboard   ${server.url}/dashboard\n  Swagger UI  ${server.url}/`);

  log.info({ reason: await reasonToStop() }, "stopping");
  await server.stop();
  // Next.js leaves timers and watchers behind.
  process.exit(0);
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
