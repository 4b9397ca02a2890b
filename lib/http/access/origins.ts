import { ExplorerError } from "../../support/errors.ts";
import { isLoopback, type Settings } from "../../support/settings.ts";

/** Stops DNS rebinding: another site can point its own name at 127.0.0.1, and its pages could then read ours. */
export function checkHost(headers: Headers, settings: Settings): void {
  const host = headers.get("host");
  if (host === null || (!isLoopback(settings.HOST) && settings.ALLOWED_HOSTS.length === 0)) return;
  const name = host.toLowerCase().replace(/:\d*$/, "");
  if (isLoopback(name) || settings.ALLOWED_HOSTS.some((allowed) => allowed.toLowerCase() === name)) return;
  if (settings.PUBLIC_URL !== undefined && new URL(settings.PUBLIC_URL).hostname === name) return;
  throw new ExplorerError(`This server does not answer to the host name ${name}.`, {
    code: "foreign-host",
    kind: "forbidden",
    hint: "If the name is yours, set PUBLIC_URL or list it in ALLOWED_HOSTS.",
  });
}

/** Stops cross-site request forgery. Programs other than browsers send none of these headers, and pass. */
export function checkSameSite(headers: Headers, settings: Settings): void {
  if (listedOrigin(headers, settings) !== undefined) return;
  const site = headers.get("sec-fetch-site");
  const sender = headers.get("origin") ?? headers.get("referer");
  const isOurs =
    site === null ? sender === null || isOurPage(sender, headers, settings) : ["same-origin", "none"].includes(site);
  if (isOurs) return;
  throw new ExplorerError("Another site's page may not write to this server.", {
    code: "cross-site-write",
    kind: "forbidden",
    hint: "If the page is this server's own, set PUBLIC_URL. If it is another site of yours, list it in CORS_ORIGINS.",
  });
}

/** A proxy may change `Host` or drop its port, so that is only the fallback. */
function isOurPage(address: string, headers: Headers, { PUBLIC_URL }: Settings): boolean {
  if (!URL.canParse(address)) return false;
  const { origin, host } = new URL(address);
  return PUBLIC_URL === undefined ? host === headers.get("host") : origin === PUBLIC_URL;
}

function listedOrigin(headers: Headers, { CORS_ORIGINS }: Settings): string | undefined {
  return CORS_ORIGINS.find((origin) => origin === headers.get("origin"));
}

export function addCorsHeaders(response: Response, request: Request, settings: Settings): void {
  if (settings.CORS_ORIGINS.length > 0) response.headers.append("vary", "Origin");
  const origin = listedOrigin(request.headers, settings);
  if (origin === undefined) return;
  response.headers.set("access-control-allow-origin", origin);
  response.headers.set("access-control-expose-headers", "*");
  if (request.method !== "OPTIONS") return;
  response.headers.set("access-control-allow-methods", response.headers.get("allow") ?? "");
  response.headers.set("access-control-allow-headers", request.headers.get("access-control-request-headers") ?? "");
  response.headers.set("access-control-max-age", "600");
}
