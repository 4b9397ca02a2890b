import type { Logger } from "pino";
import type { Settings } from "../support/settings.ts";
import type { Store } from "../store/types.ts";
import type { TokenVerifier } from "./access/tokens.ts";
import type { QueryQueue } from "./query-queue.ts";

/** The parts of the running system that routes work with. */
export interface Services {
  readonly settings: Settings;
  readonly store: Store;
  readonly log: Logger;
  readonly queries: QueryQueue;
  /** Finds a service that a layer above this one provides, by its class: `service(Course).lessons()`. */
  readonly service: ServiceLocator;
  /** Undefined unless `JWKS` is set. */
  readonly verifyToken: TokenVerifier | undefined;
  /** Aborted when the system begins to stop, so that event streams can end. */
  readonly stopping: AbortSignal;
}

export type ServiceLocator = <Service>(type: new (...args: never[]) => Service) => Service;

export function serviceLocator(provided: readonly object[]): ServiceLocator {
  return <Service>(type: new (...args: never[]) => Service): Service => {
    const found = provided.find((service) => service instanceof type);
    if (!found) throw new Error(`No feature provides the service ${type.name}.`);
    return found as Service;
  };
}
