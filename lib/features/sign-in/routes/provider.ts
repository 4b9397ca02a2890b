import { z } from "zod";
import { CookieSeal, readCookie, setCookie } from "../../../http/access/cookies.ts";
import { checkSameSite } from "../../../http/access/origins.ts";
import { identityOf } from "../../../http/access/roles.ts";
import { defineRoute, type Route, type RouteContext } from "../../../http/route.ts";
import { ExplorerError } from "../../../support/errors.ts";
import type { Settings } from "../../../support/settings.ts";
import { challengeSchema, type OpenIdProvider } from "../provider.ts";

const DEFAULT_PAGE = "/dashboard";
/** The address is kept in a cookie, which must stay well under 4 KB. */
const MAX_RETURN_LENGTH = 1500;
/** How long a person has at the provider. */
const ATTEMPT_SECONDS = 15 * 60;

const attemptSchema = challengeSchema.extend({ returnTo: z.string() });

/** Each attempt has a cookie of its own, so that two tabs can sign in at once. */
const attemptCookie = (state: string): { name: string; path: string } => ({
  name: `hero-explorer-sign-in-${state.slice(0, 8)}`,
  path: "/auth/callback",
});

const redirectRoute = {
  method: "GET",
  tag: "System",
  access: "public",
  status: 303,
  produces: [],
  response: z.unknown().describe("Sends the browser on."),
} as const;

/** The routes under /auth, which a browser follows to sign in and out at the provider. */
export function providerRoutes(provider: OpenIdProvider, settings: Settings): Route[] {
  const { publicUrl } = provider;
  const attempts = new CookieSeal("sign-in", attemptSchema, settings);

  const login = defineRoute({
    ...redirectRoute,
    name: "login",
    path: "/auth/login",
    summary: "Sign in at the identity provider",
    query: z.object({ "return-to": z.string().optional().describe("The path of the page to come back to.") }),
    async handle(context) {
      const { headers } = context.request;
      // A cookie that is set for localhost would not come back to 127.0.0.1.
      if (settings.PUBLIC_URL === undefined && !isSentTo(publicUrl, headers)) {
        return redirect(publicUrl + context.url.pathname + context.url.search);
      }
      const returnTo = ownPath(context.query["return-to"], publicUrl);
      try {
        const { url, challenge } = await provider.begin();
        const value = await attempts.seal({ ...challenge, returnTo }, Date.now() + ATTEMPT_SECONDS * 1000);
        const cookie = { ...attemptCookie(challenge.state), value, maxAge: ATTEMPT_SECONDS };
        return redirect(url.href, setCookie(cookie, headers, settings));
      } catch (error) {
        return explainFailure(error, returnTo, publicUrl, context);
      }
    },
  });

  const callback = defineRoute({
    ...redirectRoute,
    name: "loginCallback",
    path: "/auth/callback",
    summary: "Come back from the identity provider",
    description: "Register this address with the provider, as the client's redirect URI.",
    query: z.object({ state: z.string().default("") }),
    async handle(context) {
      const { request, url, query, authenticator } = context;
      const cookie = attemptCookie(query.state);
      const attempt = await attempts.open(readCookie(request.headers, cookie.name) ?? "");
      try {
        if (!attempt) {
          throw new ExplorerError("This browser did not begin the sign-in, or took too long over it.", {
            code: "sign-in-expired",
          });
        }
        const identity = identityOf(await provider.finish(url.search, attempt, context.log), settings);
        return redirect(
          publicUrl + attempt.returnTo,
          await authenticator.sessionCookie(identity, request.headers),
          setCookie({ ...cookie, value: "", maxAge: 0 }, request.headers, settings),
        );
      } catch (error) {
        return explainFailure(error, attempt?.returnTo ?? DEFAULT_PAGE, publicUrl, context);
      }
    },
  });

  // The site uses a link, as its content security policy keeps a form from leading to the provider.
  const logout = defineRoute({
    ...redirectRoute,
    name: "logout",
    path: "/auth/logout",
    summary: "Sign out, here and at the identity provider",
    async handle({ request: { headers }, authenticator }) {
      checkSameSite(headers, settings);
      return redirect(await provider.signOutUrl(), authenticator.signOutCookie(headers));
    },
  });

  return [login, callback, logout, { ...logout, name: "logoutByPost", method: "POST" }];
}

function redirect(location: string, ...cookies: string[]): Response {
  const headers = new Headers({ location, "cache-control": "no-store" });
  for (const cookie of cookies) headers.append("set-cookie", cookie);
  return new Response(null, { status: 303, headers });
}

function isSentTo(url: string, headers: Headers): boolean {
  const host = headers.get("host");
  return host === null || host.toLowerCase().replace(/:\d*$/, "") === new URL(url).hostname;
}

/** `given` if a browser would read it as a path of this site, and otherwise the default page. */
function ownPath(given: string | undefined, origin: string): string {
  if (!given?.startsWith("/") || !URL.canParse(given, origin)) return DEFAULT_PAGE;
  const { origin: target, pathname, search, hash } = new URL(given, origin);
  if (target !== origin || /^\/(\/|auth\/)/.test(pathname)) return DEFAULT_PAGE;
  const fits = (path: string): boolean => JSON.stringify(path).length <= MAX_RETURN_LENGTH;
  return [pathname + search + hash, pathname].find(fits) ?? DEFAULT_PAGE;
}

/** Logs why for the operator. A browser goes to the sign-in page, which explains the code; a program gets the error. */
function explainFailure(error: unknown, returnTo: string, origin: string, { request, log }: RouteContext): Response {
  if (!(error instanceof ExplorerError)) throw error;
  log.warn({ code: error.code }, error.message);
  if (!request.headers.get("accept")?.includes("text/html")) throw error;
  const query = new URLSearchParams({ failure: error.code, "return-to": returnTo.split("#")[0] });
  return redirect(`${origin}/sign-in?${query.toString()}`);
}
