import { z } from "zod";
import type { Caller } from "../../../http/access/authenticator.ts";
import { checkSameSite } from "../../../http/access/origins.ts";
import { accessContact, includesRole, ROLES } from "../../../http/access/roles.ts";
import { defineRoute, reply } from "../../../http/route.ts";
import { checksIdentity, type Settings } from "../../../support/settings.ts";

const sessionSchema = z.object({
  user: z.string().nullable().describe("The subject of the caller's token or session."),
  name: z.string().nullable().describe("Their verified e-mail address, or else their name, or else the subject."),
  role: z.enum(ROLES).nullable().describe("On a server that checks nobody, every caller is an admin."),
  contact: z.string().nullable().describe("Whom to ask for a role. Only a known caller is told."),
  "takes-token": z.boolean().describe("Whether the server checks bearer tokens."),
  "has-provider": z.boolean().describe("Whether a browser can sign in at `/auth/login`."),
  "read-only": z.boolean(),
  "can-read": z.boolean(),
  "can-write": z.boolean(),
  "can-administer": z.boolean(),
});

function sessionOf({ identity, role }: Caller, settings: Settings): z.output<typeof sessionSchema> {
  return {
    user: identity?.user ?? null,
    name: identity?.name ?? identity?.user ?? null,
    role: role ?? null,
    contact: identity ? accessContact(settings) : null,
    "takes-token": settings.JWKS !== undefined,
    "has-provider": settings.OIDC_ISSUER !== undefined,
    "read-only": settings.READ_ONLY,
    "can-read": includesRole(role, "reader"),
    "can-write": !settings.READ_ONLY && includesRole(role, "editor"),
    "can-administer": !settings.READ_ONLY && includesRole(role, "admin"),
  };
}

const sessionRoute = { path: "/api/session", tag: "System", access: "public", response: sessionSchema } as const;

const session = defineRoute({
  ...sessionRoute,
  name: "session",
  method: "GET",
  summary: "Say who the caller is, and what they may do",
  handle: ({ caller, settings }) => sessionOf(caller, settings),
});

const signIn = defineRoute({
  ...sessionRoute,
  name: "signIn",
  method: "POST",
  summary: "Start a session with a bearer token",
  description:
    "For browsers, which send no header when they open a page. A server that checks nobody ignores the token.",
  body: z.object({ token: z.string().trim().min(1) }),
  example: { body: { token: "a JWT" } },
  async handle({ request: { headers }, body: { token }, authenticator, settings }) {
    checkSameSite(headers, settings);
    const identity = checksIdentity(settings) ? await authenticator.identityOfToken(token) : undefined;
    const cookie = identity
      ? await authenticator.tokenCookie(token, identity, headers)
      : authenticator.signOutCookie(headers);
    return reply(sessionOf(authenticator.callerWith(identity), settings), { headers: { "set-cookie": cookie } });
  },
});

const signOut = defineRoute({
  ...sessionRoute,
  name: "signOut",
  method: "DELETE",
  summary: "Drop the session's cookie",
  handle({ request: { headers }, authenticator, settings }) {
    checkSameSite(headers, settings);
    const cookie = authenticator.signOutCookie(headers);
    return reply(sessionOf(authenticator.callerWith(undefined), settings), { headers: { "set-cookie": cookie } });
  },
});

export const sessionRoutes = [session, signIn, signOut] as const;
