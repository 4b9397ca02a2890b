import { currentVisit } from "../_server/visit.ts";

export const dynamic = "force-dynamic";

/** The server sends every path of the route table here. */
function handle(request: Request): Promise<Response> {
  return currentVisit().handle(request);
}

export {
  handle as DELETE,
  handle as GET,
  handle as HEAD,
  handle as OPTIONS,
  handle as PATCH,
  handle as POST,
  handle as PUT,
};
