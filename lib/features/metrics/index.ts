import type { Feature } from "../feature.ts";
import { metricsRoute } from "./routes/metrics.ts";

export { Metrics } from "./metrics.ts";

/** What an operator watches, in Prometheus's format. */
export const metricsFeature = { routes: [metricsRoute] } satisfies Feature;
