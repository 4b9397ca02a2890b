import { errors, type JWTPayload, jwtVerify, type JWTVerifyOptions } from "jose";
import { ExplorerError } from "../../support/errors.ts";
import type { Settings } from "../../support/settings.ts";
import type { Keys, KeySet } from "./key-set.ts";

/** How far the provider's clock may be ahead of ours. */
export const CLOCK_SKEW_SECONDS = 60;

/** Resolves to the claims of a valid bearer token, and rejects with a 401 for any other. */
export async function verifyToken(token: string, keySet: KeySet, settings: Settings): Promise<JWTPayload> {
  const options = { issuer: settings.JWT_ISSUER, audience: settings.JWT_AUDIENCE, clockTolerance: CLOCK_SKEW_SECONDS };
  const claims = await verifyWithLatestKeys(token, keySet, options).catch((cause: unknown) => {
    if (cause instanceof ExplorerError) throw cause;
    throw invalidToken(cause instanceof errors.JOSEError ? cause.message : "it cannot be checked with these keys");
  });
  // jose would allow the skew on `exp` too, and checks `iat` only against a maximum age.
  const now = Date.now() / 1000;
  if ((claims.exp ?? Infinity) <= now) throw invalidToken('"exp" claim timestamp check failed');
  if ((claims.iat ?? 0) > now + CLOCK_SKEW_SECONDS) throw invalidToken('its "iat" claim is in the future');
  return claims;
}

export function invalidToken(reason: string): ExplorerError {
  return new ExplorerError(`The bearer token is not valid: ${reason}.`, {
    code: "invalid-token",
    kind: "unauthorized",
  });
}

async function verifyWithLatestKeys(token: string, keySet: KeySet, options: JWTVerifyOptions): Promise<JWTPayload> {
  const known = keySet.current() ?? (await keySet.refreshed());
  try {
    return await verifyWith(token, known, options);
  } catch (error) {
    const mayBeNewKey =
      error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWSSignatureVerificationFailed;
    const latest = mayBeNewKey ? await keySet.refreshed() : known;
    if (latest === known) throw error;
    return verifyWith(token, latest, options);
  }
}

async function verifyWith(token: string, keys: Keys, options: JWTVerifyOptions): Promise<JWTPayload> {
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
