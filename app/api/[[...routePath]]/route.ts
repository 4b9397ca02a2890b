// The REST API: the features' own routes, and those generated for each resource in lib/resources/routes.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
