import type { Feature } from "../feature.ts";
import { pinRoutes } from "./routes/pins.ts";

export { listPins, unpinning } from "./pins.ts";

/** The charts that editors have pinned to a resource's page. */
export const pinsFeature = { routes: pinRoutes } satisfies Feature;
