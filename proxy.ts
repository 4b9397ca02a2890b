// Runs before every page. It checks the host name and the rate limit, sets the content security policy, and shows the
// sign-in page to a visitor who may not read. A page's data is guarded a second time, by the routes that it calls.
import { type NextRequest, NextResponse } from "next/server";
import { backend, PAGE_URL_HEADER } from "./app/_server/backend.ts";
import { contentSecurityPolicy } from "./app/_server/content-security-policy.ts";

export const config = {
  // Everything but the API, which checks access itself and whose uploads Next.js would cut at 10 MB here.
  matcher:
    "/((?!(?:_next/static|api|auth|basic|mcp|metrics|query|swagger\\.json|_xtdb|_crux|attribute-stats|await-tx|await-tx-time|entity|entity-history|entity-tx|latest-completed-tx|latest-submitted-tx|sync|tx-committed|tx-log)(?:/|$)).*)",
};

/** These show no data, and the sign-in page and Swagger UI need them. */
const OPEN_PATHS = /^\/(?:|sign-in|icon\.svg|swagger-ui\/[\w.-]+)$/;

export async function proxy(request: NextRequest): Promise<Response> {
  const status = await backend().admitPage(request);
  if (typeof status !== "number") return status;
  const { origin, pathname, search } = new URL(request.url);
  if (pathname !== "/" && pathname.endsWith("/"))
    return NextResponse.redirect(origin + pathname.slice(0, -1) + search, 308);

  const policy = contentSecurityPolicy(process.env.NODE_ENV === "development");
  const forwarded = { headers: new Headers(request.headers) };
  forwarded.headers.set("content-security-policy", policy);
  forwarded.headers.set(PAGE_URL_HEADER, pathname + search);
  const headers = { "content-security-policy": policy, "referrer-policy": "same-origin" };

  if (status === 200 || OPEN_PATHS.test(pathname)) {
    return NextResponse.next({ request: forwarded, headers });
  }
  // The address stays the same, so that signing in leads to the page that was asked for.
  return NextResponse.rewrite(`${origin}/sign-in${search}`, {
    request: forwarded,
    status,
    headers: status === 401 ? { ...headers, "www-authenticate": "Bearer" } : headers,
  });
}
