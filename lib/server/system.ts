import { AsyncLocalStorage } from "node:async_hooks";
import { type Logger, pino } from "pino";
import { createTokenVerifier } from "../http/access/tokens.ts";
import { Api } from "../http/api.ts";
import { QueryQueue } from "../http/query-queue.ts";
import { features, fixedRoutes } from "./features.ts";
import { serviceLocator, type Services } from "../http/services.ts";
import type { SaveHooks } from "../resources/write/editor.ts";
import type { Visit } from "./visit.ts";
import { openStore, storeOptions } from "../store/index.ts";
import type { Store } from "../store/types.ts";
import { type Environment, readSettings, type Settings } from "../support/settings.ts";
import { csvLimits } from "../files/limits.ts";
import { loadHeroFiles } from "../features/heroes/index.ts";
import { ResourceService } from "../resources/routes/service.ts";
import { generatedRoutes } from "../resources/routes/generated-routes.ts";

export interface SystemOptions {
  /** Settings by the names of their environment variables. The default is `process.env`. */
  readonly env?: Environment;
  /** Used instead of the store at `DATABASE_URL`, and closed with the system. */
  readonly store?: Store;
  readonly log?: Logger;
  /** Called around every write to a member of a resource. */
  readonly hooks?: SaveHooks;
}

export interface System extends Services {
  readonly api: Api;
  /** Ends the endless responses, such as event streams. Other requests go on until `stop`. */
  drain(): void;
  stop(): Promise<void>;
}

/** Starts the parts in order. The server and each test start their own. */
export async function startSystem(options: SystemOptions = {}): Promise<System> {
  const settings = readSettings(options.env ?? process.env);
  const log = options.log ?? createLog(settings);
  const verifyToken = await createTokenVerifier(settings);
  const store = options.store ?? (await openStore({ ...storeOptions(settings), warn: (message) => log.warn(message) }));
  const queries = new QueryQueue(settings);
  const unsubscribe = store.subscribe(({ ops, committed }) => {
    if (committed && ops.some(({ op }) => op === "evict")) queries.forget();
  });
  const stopping = new AbortController();
  const resources = new ResourceService(
    features.flatMap((feature) => feature.resources ?? []),
    options.hooks,
  );
  const services: Services = {
    settings,
    log,
    verifyToken,
    store,
    queries,
    service: serviceLocator([resources, ...features.flatMap((feature) => feature.services?.() ?? [])]),
    stopping: stopping.signal,
  };
  return {
    ...services,
    api: new Api(services, fixedRoutes, [generatedRoutes]),
    drain: () => stopping.abort(),
    async stop() {
      stopping.abort();
      unsubscribe();
      await store.close();
    },
  };
}

/** Loads `HERO_DATA_DIR` into a store that has never been written to. */
export async function seedNewStore({ store, settings }: System, onStep?: (step: string) => void): Promise<void> {
  if (store.latest() !== null) return;
  onStep?.(`Loading the heroes in ${settings.HERO_DATA_DIR} into a new store`);
  await loadHeroFiles(store, [settings.HERO_DATA_DIR], { limits: csvLimits(settings) });
}

declare global {
  /** How Next.js code, which has its own copy of every module, finds the system that it is serving. */
  var heroExplorerVisits: AsyncLocalStorage<Visit> | undefined;
}

export function duringVisit<T>(visit: Visit, work: () => T): T {
  return (globalThis.heroExplorerVisits ??= new AsyncLocalStorage()).run(visit, work);
}

/** JSON lines on standard error, which leaves standard output to results. */
function createLog({ LOG_LEVEL }: Settings): Logger {
  return pino(
    { level: LOG_LEVEL, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    process.stderr,
  );
}
