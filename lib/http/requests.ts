import { pathOf, type Route, type RouteInput } from "./route.ts";

/** The request that calls a route with this input. */
export function requestFor(route: Route, input: RouteInput = {}, origin = "http://localhost"): Request {
  const headers = new Headers(input.headers);
  const hasBody = input.body !== undefined;
  if (hasBody && !headers.has("content-type")) headers.set("content-type", route.consumes?.[0] ?? "application/json");
  const isJson = !route.consumes && headers.get("content-type") === "application/json";
  const body = hasBody && isJson ? JSON.stringify(input.body) : (input.body as BodyInit | undefined);
  return new Request(origin + pathOf(route, input), { method: route.method, headers, body });
}
