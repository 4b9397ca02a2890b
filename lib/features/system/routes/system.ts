import { stringifySetCookie } from "cookie";
import { z } from "zod";
import { PACKAGE_VERSION } from "../../../support/package-root.ts";
import { needsToken } from "../../../http/access/authorize.ts";
import { checkSameSite } from "../../../http/access/origins.ts";
import { TOKEN_COOKIE } from "../../../http/access/tokens.ts";
import { openApiDocument } from "../../../http/openapi/document.ts";
import { defineRoute, reply, type Reply, type RouteContext } from "../../../http/route.ts";
import { apiOverview } from "../overview.ts";

const health = defineRoute({
  name: "health",
  method: "GET",
  path: "/api/health",
  tag: "System",
  summary: "Say whether the server is ready",
  access: "public",
  response: z.object({ status: z.literal("ok"), version: z.string() }),
  handle: () => ({ status: "ok" as const, version: PACKAGE_VERSION }),
});

const openApi = defineRoute({
  name: "openApi",
  method: "GET",
  path: "/swagger.json",
  tag: "System",
  summary: "Describe every route in OpenAPI 3.1",
  description: "Where reading needs a token, the routes generated from the data are listed only for a valid one.",
  access: "public",
  formats: ["json"],
  response: z.record(z.string(), z.unknown()).describe("The OpenAPI document."),
  handle({ table, settings, user }) {
    const routes = needsToken("read", settings) && user === undefined ? table.fixedRoutes : table.routes;
    return openApiDocument(routes, apiOverview(routes), settings);
  },
});

const sessionSchema = z.object({
  user: z.string().nullable().describe("Who the token names."),
  "takes-token": z.boolean().describe("Whether the server checks tokens."),
  "read-only": z.boolean(),
  "can-read": z.boolean(),
  "can-write": z.boolean(),
});

type Session = z.output<typeof sessionSchema>;

function sessionOf({ settings }: RouteContext, user: string | undefined): Session {
  return {
    user: user ?? null,
    "takes-token": settings.JWKS !== undefined,
    "read-only": settings.READ_ONLY,
    "can-read": user !== undefined || !needsToken("read", settings),
    "can-write": !settings.READ_ONLY && (user !== undefined || !needsToken("write", settings)),
  };
}

function withTokenCookie(context: RouteContext, user: string | undefined, token: string): Reply<Session> {
  checkSameSite(context.request.headers, context.settings);
  const cookie = stringifySetCookie({
    name: TOKEN_COOKIE,
    value: user === undefined ? "" : token,
    maxAge: user === undefined ? 0 : undefined,
    path: "/",
    httpOnly: true,
    sameSite: "lax",
    secure: context.request.headers.get("x-forwarded-proto") === "https",
  });
  return reply(sessionOf(context, user), { headers: { "set-cookie": cookie } });
}

const sessionRoute = { path: "/api/session", tag: "System", access: "public", response: sessionSchema } as const;

const session = defineRoute({
  ...sessionRoute,
  name: "session",
  method: "GET",
  summary: "Say what the caller may do",
  handle: (context) => sessionOf(context, context.user),
});

const signIn = defineRoute({
  ...sessionRoute,
  name: "signIn",
  method: "POST",
  summary: "Keep a bearer token in a cookie",
  description: "For browsers, which send no header when they open a page. Without `JWKS` the token is ignored.",
  body: z.object({ token: z.string().trim().min(1) }),
  example: { body: { token: "a JWT" } },
  handle: async (context) =>
    withTokenCookie(context, await context.verifyToken?.(context.body.token), context.body.token),
});

const signOut = defineRoute({
  ...sessionRoute,
  name: "signOut",
  method: "DELETE",
  summary: "Drop the token's cookie",
  handle: (context) => withTokenCookie(context, undefined, ""),
});

export const systemRoutes = [health, openApi, session, signIn, signOut] as const;
