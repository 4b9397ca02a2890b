// Runs a Datalog query. The route is defined in lib/features/queries/routes.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
