import type { Logger } from "pino";
import type { Settings } from "../support/settings.ts";
import type { Store } from "../store/types.ts";
import type { Authenticator } from "./access/authenticator.ts";
import type { RateLimiter } from "./access/rate-limit.ts";
import type { EventStreams } from "./formats/event-stream.ts";
import type { QueryQueue } from "./query-queue.ts";

/** The parts of the running system that routes work with. */
export interface Services {
  readonly settings: Settings;
  readonly store: Store;
  readonly log: Logger;
  readonly queries: QueryQueue;
  /** Finds a service that a layer above this one provides, by its class: `service(Course).lessons()`. */
  readonly service: ServiceLocator;
  readonly authenticator: Authenticator;
  readonly rateLimiter: RateLimiter;
  readonly streams: EventStreams;
  readonly timings: Timings;
  /** Aborted when the system begins to stop, so that requests that wait can end. */
  readonly stopping: AbortSignal;
}

/** Is told how long things took, in seconds. */
export interface Timings {
  /** A request was answered, up to the start of the body. `internal` is a call in this process, such as a page's. */
  request(labels: { route: string; status: number; via: "http" | "internal" }, seconds: number): void;
  /** A transaction that had been built became durable. */
  commit(seconds: number): void;
}

export type ServiceLocator = <Service>(type: new (...args: never[]) => Service) => Service;

export function serviceLocator(provided: readonly object[]): ServiceLocator {
  return <Service>(type: new (...args: never[]) => Service): Service => {
    const found = provided.find((service) => service instanceof type);
    if (!found) throw new Error(`No feature provides the service ${type.name}.`);
    return found as Service;
  };
}
