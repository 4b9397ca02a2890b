// The Model Context Protocol, for assistants. The route is defined in lib/features/mcp/routes.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
