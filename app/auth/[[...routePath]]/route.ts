// Sign-in at an OpenID Connect provider. The routes are defined in lib/features/sign-in/routes.
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from "../../_server/route-handlers.ts";
