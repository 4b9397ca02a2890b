import type { Logger } from "pino";
import { ExplorerError } from "../../support/errors.ts";
import { checksIdentity, type Settings } from "../../support/settings.ts";
import { CookieSeal, isSealed, readCookie, setCookie } from "./cookies.ts";
import { KeySet } from "./key-set.ts";
import { type Identity, identityOf, identitySchema, type Role, roleOf } from "./roles.ts";
import { invalidToken, verifyToken } from "./tokens.ts";

/** Holds a sealed identity, or a pasted token. A browser sends no Authorization header when it opens a page. */
export const SESSION_COOKIE = "hero-explorer-token";

/** AWS load balancers pass the token in this header, and XTDB reads it. */
const AWS_TOKEN_HEADER = "x-amzn-oidc-accesstoken";

/** By default nginx has 4 KB for all the headers of a response, and a browser keeps no larger cookie. */
const MAX_KEPT_TOKEN_LENGTH = 3072;

const HOUR_MS = 3_600_000;

/** Who sent a request. */
export interface Caller {
  /** Absent unless the request has a valid token or session. */
  readonly identity?: Identity;
  /** Absent if the caller may do only what is public. */
  readonly role?: Role;
  /** Why the token or session that was sent does not count. */
  readonly failure?: ExplorerError;
}

/** The headers that say who the caller is, for a request that is made in this process on their behalf. */
export function credentialsOf(headers: Headers): Headers {
  return new Headers([...headers].filter(([name]) => [AWS_TOKEN_HEADER, "authorization", "cookie"].includes(name)));
}

/** Finds out who a caller is, from a bearer token or from the session's cookie, and makes that cookie. */
export class Authenticator {
  private readonly settings: Settings;
  private readonly log: Logger;
  private readonly keySet: KeySet | undefined;
  private readonly sessions: CookieSeal<Identity>;

  private constructor(settings: Settings, log: Logger, keySet: KeySet | undefined) {
    this.settings = settings;
    this.log = log;
    this.keySet = keySet;
    this.sessions = new CookieSeal("session", identitySchema, settings);
  }

  static async open(settings: Settings, log: Logger): Promise<Authenticator> {
    const keySet = settings.JWKS === undefined ? undefined : await KeySet.open(settings.JWKS, log);
    return new Authenticator(settings, log, keySet);
  }

  /** Bad credentials do not reject, as the route may need none. `authorize` reports them if it does. */
  async callerOf(headers: Headers): Promise<Caller> {
    if (!checksIdentity(this.settings)) return { role: "admin" };
    try {
      return this.callerWith(await this.identify(headers));
    } catch (error) {
      if (error instanceof ExplorerError) return { ...this.callerWith(undefined), failure: error };
      throw error;
    }
  }

  callerWith(identity: Identity | undefined): Caller {
    if (!checksIdentity(this.settings)) return { role: "admin" };
    const role = identity && roleOf(identity, this.settings);
    return { identity, role: role ?? (this.settings.PUBLIC_READS ? "reader" : undefined) };
  }

  async identityOfToken(token: string): Promise<Identity> {
    if (!this.keySet) throw invalidToken("this server takes none, as JWKS is unset");
    return identityOf(await verifyToken(token, this.keySet, this.settings), this.settings);
  }

  /** The `Set-Cookie` value that starts a session. It lasts `SESSION_HOURS`, unless the identity expires sooner. */
  async sessionCookie(identity: Identity, headers: Headers): Promise<string> {
    const expiresAt = Math.min(identity.expiresAt ?? Infinity, Date.now() + this.settings.SESSION_HOURS * HOUR_MS);
    const value = await this.sessions.seal({ ...identity, expiresAt }, expiresAt);
    const maxAge = Math.ceil((expiresAt - Date.now()) / 1000);
    return setCookie({ name: SESSION_COOKIE, value, maxAge }, headers, this.settings);
  }

  /** The same for a pasted token. One that fits is kept as it is, which needs no secret and ends with its key. */
  async tokenCookie(token: string, identity: Identity, headers: Headers): Promise<string> {
    if (token.length <= MAX_KEPT_TOKEN_LENGTH) {
      return setCookie({ name: SESSION_COOKIE, value: token }, headers, this.settings);
    }
    if (this.settings.SESSION_SECRET === undefined) {
      this.log.warn(
        "A token is too large for a cookie. Set SESSION_SECRET, or its session holds only in this process.",
      );
    }
    return this.sessionCookie(identity, headers);
  }

  signOutCookie(headers: Headers): string {
    return setCookie({ name: SESSION_COOKIE, value: "", maxAge: 0 }, headers, this.settings);
  }

  close(): void {
    this.keySet?.close();
  }

  private async identify(headers: Headers): Promise<Identity | undefined> {
    const bearer = headers.get(AWS_TOKEN_HEADER) ?? /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
    const cookie = readCookie(headers, SESSION_COOKIE);
    // Without keys, a token beside a session is one that a gateway added for its own purposes.
    if (bearer !== undefined && (this.keySet || cookie === undefined)) return this.identityOfToken(bearer);
    if (cookie === undefined) return undefined;
    if (!isSealed(cookie)) return this.identityOfToken(cookie);
    const identity = await this.sessions.open(cookie);
    if (identity) return identity;
    throw new ExplorerError("The session has ended.", {
      code: "session-ended",
      kind: "unauthorized",
      hint: "Sign in again.",
    });
  }
}
