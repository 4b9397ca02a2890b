// The OpenAPI document. The route is defined in lib/features/system/routes.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../_server/route-handlers.ts";
