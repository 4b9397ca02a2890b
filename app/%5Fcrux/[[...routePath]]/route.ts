// Crux's routes, from lib/features/xtdb/routes. next.config.mjs also sends here those that old Crux had at the root.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
