// Metrics for Prometheus. The route is defined in lib/features/metrics/routes.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
