import { readFile } from "node:fs/promises";
import { parseCookie } from "cookie";
import { createLocalJWKSet, errors, type JSONWebKeySet, type JWTPayload, jwtVerify, type JWTVerifyOptions } from "jose";
import { ExplorerError } from "../../support/errors.ts";
import { badSetting, type Settings } from "../../support/settings.ts";

/** Resolves to the name of the token's user. */
export type TokenVerifier = (token: string) => Promise<string>;

/** The site keeps the token in this cookie, because a browser sends no Authorization header when it opens a page. */
export const TOKEN_COOKIE = "hero-explorer-token";

export function tokenOf(headers: Headers): string | undefined {
  return (
    // AWS load balancers pass the token in this header, and XTDB reads it.
    headers.get("x-amzn-oidc-accesstoken") ??
    /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1] ??
    parseCookie(headers.get("cookie") ?? "")[TOKEN_COOKIE]
  );
}

export async function createTokenVerifier(settings: Settings): Promise<TokenVerifier | undefined> {
  if (settings.JWKS === undefined) return undefined;
  const keys = await readKeys(settings.JWKS);
  const options = { issuer: settings.JWT_ISSUER, audience: settings.JWT_AUDIENCE };
  return async (token) => {
    try {
      return (await verify(token, keys, options)).sub ?? "anonymous";
    } catch (cause) {
      const reason = cause instanceof errors.JOSEError ? cause.message : "it cannot be checked with these keys";
      throw new ExplorerError(`The bearer token is not valid: ${reason}.`, {
        code: "invalid-token",
        kind: "unauthorized",
      });
    }
  };
}

type Keys = ReturnType<typeof createLocalJWKSet>;

async function verify(token: string, keys: Keys, options: JWTVerifyOptions): Promise<JWTPayload> {
  try {
    return (await jwtVerify(token, keys, options)).payload;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    // A token without a key id may fit several keys.
    for await (const key of error) {
      try {
        return (await jwtVerify(token, key, options)).payload;
      } catch (failure) {
        if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
      }
    }
    throw new errors.JWSSignatureVerificationFailed();
  }
}

async function readKeys(setting: string): Promise<Keys> {
  const text = setting.startsWith("{")
    ? setting
    : await readFile(setting, "utf8").catch(() => {
        throw badSetting("JWKS must be a JSON Web Key Set, or the path of a readable file that holds one");
      });
  try {
    const set = JSON.parse(text.trim()) as JSONWebKeySet;
    const isPublicKey = ({ kty = "", d }: { kty?: string; d?: string }): boolean =>
      ["RSA", "EC", "OKP"].includes(kty) && d === undefined;
    if (set.keys.length > 0 && set.keys.every(isPublicKey)) return createLocalJWKSet(set);
  } catch {
    // The message below serves for text that is not a key set too.
  }
  throw badSetting(
    'JWKS must be JSON of the form {"keys": […]}, with at least one key, all public RSA, EC or OKP keys',
  );
}
