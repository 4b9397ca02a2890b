// Old Crux's POST /query, and a 404 with a suggestion for any path below it that has no file of its own.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
