// Checks that a client can reach the server. The routes are defined in lib/features/system/routes.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
