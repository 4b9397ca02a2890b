// XTDB's routes, from lib/features/xtdb/routes. %5F is an underscore: a folder named _xtdb would be private.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
