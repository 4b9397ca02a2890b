import { setMaxListeners } from "node:events";
import { type Logger, pino } from "pino";
import { Metrics } from "../features/metrics/index.ts";
import { Authenticator } from "../http/access/authenticator.ts";
import { RateLimiter } from "../http/access/rate-limit.ts";
import { Api } from "../http/api.ts";
import { EventStreams } from "../http/formats/event-stream.ts";
import { QueryQueue } from "../http/query-queue.ts";
import { features, fixedRoutes } from "./features.ts";
import { serviceLocator, type Services } from "../http/services.ts";
import type { SaveHooks } from "../resources/write/editor.ts";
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
  /** Ends the responses that stay open, such as event streams. Other requests go on until `stop`. */
  drain(): void;
  stop(): Promise<void>;
}

/** Starts the parts in order. The server and each test start their own. */
export async function startSystem(options: SystemOptions = {}): Promise<System> {
  const settings = readSettings(options.env ?? process.env);
  const log = options.log ?? createLog(settings);
  const authenticator = await Authenticator.open(settings, log);
  const store =
    options.store ??
    (await openStore({
      ...storeOptions(settings),
      readOnly: settings.READ_ONLY,
      warn: (message) => log.warn(message),
    }).catch((error: unknown) => {
      authenticator.close();
      throw error;
    }));
  const queries = new QueryQueue(settings);
  const unsubscribe = store.subscribe(({ ops, committed }) => {
    if (committed && ops.some(({ op }) => op === "evict")) queries.forget();
  });
  const stopping = new AbortController();
  // Each request that waits listens to it, and Node would take the eleventh for a leak.
  setMaxListeners(0, stopping.signal);
  const streams = new EventStreams(settings, stopping.signal);
  const metrics = new Metrics({ store, queries, streams });
  const resources = new ResourceService(
    features.flatMap((feature) => feature.resources ?? []),
    options.hooks,
  );
  const services: Services = {
    settings,
    log,
    authenticator,
    rateLimiter: new RateLimiter(settings),
    store,
    queries,
    service: serviceLocator([resources, metrics, ...features.flatMap((feature) => feature.services?.() ?? [])]),
    streams,
    timings: metrics,
    stopping: stopping.signal,
  };
  const optionalRoutes = features.flatMap((feature) => feature.optionalRoutes?.(settings) ?? []);
  const routeSources = [generatedRoutes, ...features.flatMap((feature) => feature.generatedRoutes ?? [])];
  return {
    ...services,
    api: new Api(services, [...fixedRoutes, ...optionalRoutes], routeSources),
    drain: () => stopping.abort(),
    async stop() {
      stopping.abort();
      authenticator.close();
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

/** JSON lines on standard error, which leaves standard output to results. */
function createLog({ LOG_LEVEL }: Settings): Logger {
  return pino(
    { level: LOG_LEVEL, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    process.stderr,
  );
}
