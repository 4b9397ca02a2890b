import { isIPv4, isIPv6 } from "node:net";
import { LRUCache } from "lru-cache";
import { ExplorerError } from "../../support/errors.ts";
import type { Settings } from "../../support/settings.ts";
import type { Caller } from "./authenticator.ts";

const WINDOW_MS = 60_000;
/** Beyond this, the caller who has been quiet for longest is forgotten. */
const MAX_CALLERS = 50_000;

/** Counts each caller's requests in the minute that began with the first of them, and refuses those over `RATE_LIMIT`. */
export class RateLimiter {
  private readonly settings: Settings;
  private windows: LRUCache<string, { readonly endsAt: number; requests: number }> | undefined;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  count({ identity }: Caller, headers: Headers): void {
    const { RATE_LIMIT, PROXY_COUNT } = this.settings;
    if (RATE_LIMIT === undefined) return;
    const key = identity ? `user ${identity.user}` : `address ${networkOf(clientAddress(headers, PROXY_COUNT))}`;
    const now = performance.now();
    this.windows ??= new LRUCache({ max: MAX_CALLERS });
    let window = this.windows.get(key);
    if (!window || window.endsAt <= now) this.windows.set(key, (window = { endsAt: now + WINDOW_MS, requests: 0 }));
    if (++window.requests <= RATE_LIMIT) return;
    const seconds = Math.ceil((window.endsAt - now) / 1000);
    throw new ExplorerError(`You have sent more than ${RATE_LIMIT} requests in a minute (the RATE_LIMIT limit).`, {
      code: "rate-limited",
      kind: "too-many-requests",
      hint: `Try again in ${seconds} s.`,
      data: { "retry-after": seconds },
    });
  }
}

/**
 * Each proxy appends the address that it was called from to `X-Forwarded-For`, so only the last `proxies` entries are
 * not the client's own invention. With no proxy, the listener has put the connection's address there.
 */
function clientAddress(headers: Headers, proxies: number): string {
  const [address] = (headers.get("x-forwarded-for") ?? "").split(",").slice(-Math.max(1, proxies));
  // Some load balancers add the port, as in 192.0.2.1:4711 and [2001:db8::1]:4711.
  return address.trim().replace(/^(?:\[(.*)\]|([\d.]+))(?::\d+)?$/, "$1$2");
}

/** An IPv4 address, or the first 64 bits of an IPv6 one, because one client may use every address in that range. */
function networkOf(address: string): string {
  const unmapped = address.replace(/^::ffff:/i, "");
  if (isIPv4(unmapped)) return unmapped;
  if (!isIPv6(address)) return "unknown";
  const [head, tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16))
    .join(":");
}
