import type { Route, RouteSource } from "../http/route.ts";
import type { ResourceSource } from "../resources/routes/service.ts";
import type { Settings } from "../support/settings.ts";

/** What one capability adds to the server. `lib/server/features.ts` lists them all. */
export interface Feature {
  readonly routes: readonly Route[];
  /** Routes that exist only under some settings. */
  readonly optionalRoutes?: (settings: Settings) => readonly Route[];
  /** Routes that follow from what the database holds. */
  readonly generatedRoutes?: RouteSource;
  /** Each resource that this declares gets generated routes for lists, edits and history. */
  readonly resources?: ResourceSource;
  /** Makes the objects that the feature's routes share in one running system. A route finds them with `service`. */
  readonly services?: () => readonly object[];
}
