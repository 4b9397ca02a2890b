// Gets every fact about a hero. The route is defined in lib/features/heroes/routes.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
