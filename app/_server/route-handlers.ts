import { backend } from "./backend.ts";

/**
 * What every route.ts exports. The route table finds the route for the path and method, checks access and answers.
 * It gets every method, so that a wrong one has the same 405 and CORS headers everywhere.
 */
const handle = (request: Request): Promise<Response> => backend().handle(request);

export {
  handle as DELETE,
  handle as GET,
  handle as HEAD,
  handle as OPTIONS,
  handle as PATCH,
  handle as POST,
  handle as PUT,
};
