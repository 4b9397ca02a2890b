import { z } from "zod";
import { defineRoute } from "../../../http/route.ts";

const hello = defineRoute({
  name: "hello",
  method: "GET",
  path: "/basic/hello",
  tag: "Basic",
  summary: "Say hello",
  access: "public",
  query: z.object({ name: z.string().default("World").describe("Whom to greet.") }),
  response: z.string().describe("A greeting."),
  example: { query: { name: "Storm" } },
  handle: ({ query }) => `Hello, ${query.name}!`,
});

const CREDENTIAL = /auth|cookie|token|secret|passw|credential|session|signature|jwt|oidc|key$/i;

function masked(entries: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries(Array.from(entries, ([name, value]) => [name, CREDENTIAL.test(name) ? "***" : value]));
}

const dump = defineRoute({
  name: "dump",
  method: "GET",
  path: "/basic/dump",
  tag: "Basic",
  summary: "Show the request as it arrived",
  description: "Headers and parameters that may hold credentials are masked.",
  access: "public",
  response: z.object({
    method: z.string(),
    path: z.string(),
    query: z.record(z.string(), z.string()),
    headers: z.record(z.string(), z.string()),
  }),
  handle: ({ request, url }) => ({
    method: request.method,
    path: url.pathname,
    query: masked(url.searchParams),
    headers: masked(request.headers),
  }),
});

export const basicRoutes = [hello, dump] as const;
