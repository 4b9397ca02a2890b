import type { Logger } from "pino";
import type { Course } from "../course/course.ts";
import type { SaveHooks } from "../resources/editor.ts";
import type { Settings } from "../settings.ts";
import type { Store } from "../store/types.ts";
import type { TokenVerifier } from "./access/tokens.ts";
import type { QueryGate } from "./query-gate.ts";

/** The parts of the running system that routes work with. */
export interface Services {
  readonly settings: Settings;
  readonly store: Store;
  readonly log: Logger;
  readonly queries: QueryGate;
  readonly course: Course;
  readonly hooks: SaveHooks;
  /** Undefined unless `JWKS` is set. */
  readonly verifyToken: TokenVerifier | undefined;
  /** Aborted when the system begins to stop, so that endless responses can end. */
  readonly stopping: AbortSignal;
}
