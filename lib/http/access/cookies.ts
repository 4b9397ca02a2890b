import { hkdfSync, randomBytes } from "node:crypto";
import { parseCookie, type SetCookie, stringifySetCookie } from "cookie";
import { EncryptJWT, errors, jwtDecrypt } from "jose";
import type { z } from "zod";
import type { Settings } from "../../support/settings.ts";

export function readCookie(headers: Headers, name: string): string | undefined {
  return parseCookie(headers.get("cookie") ?? "")[name] || undefined;
}

/** A `Set-Cookie` value that scripts cannot read, and that other sites send only by linking to us. */
export function setCookie(cookie: SetCookie, headers: Headers, { PUBLIC_URL }: Settings): string {
  const secure = PUBLIC_URL?.startsWith("https:") ?? headers.get("x-forwarded-proto") === "https";
  return stringifySetCookie({ path: "/", httpOnly: true, sameSite: "lax", secure, ...cookie });
}

const KEY_BYTES = 32;

/**
 * Encrypts values that a browser keeps for us, so that it can neither read nor change them. Every node with the same
 * `SESSION_SECRET` can open them. Without that setting, only this process can.
 */
export class CookieSeal<Value> {
  private readonly key: Uint8Array;
  private readonly schema: z.ZodType<Value>;

  /** The key depends on `purpose` and on the provider, so a value sealed for one is not accepted for another. */
  constructor(purpose: string, schema: z.ZodType<Value>, { SESSION_SECRET, OIDC_ISSUER = "" }: Settings) {
    const secret = SESSION_SECRET ?? randomBytes(KEY_BYTES);
    this.key = new Uint8Array(hkdfSync("sha256", secret, OIDC_ISSUER, `hero-explorer ${purpose}`, KEY_BYTES));
    this.schema = schema;
  }

  seal(value: Value, expiresAt: number): Promise<string> {
    return new EncryptJWT({ value })
      .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
      .setExpirationTime(Math.floor(expiresAt / 1000))
      .encrypt(this.key);
  }

  /** Undefined if the text has expired, was changed, or was sealed with another key. */
  async open(sealed: string): Promise<Value | undefined> {
    try {
      const { payload } = await jwtDecrypt(sealed, this.key, { keyManagementAlgorithms: ["dir"] });
      return this.schema.safeParse(payload.value).data;
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined;
      throw error;
    }
  }
}

/** A sealed value is a JWE, which has five parts. A signed token has three. */
export const isSealed = (text: string): boolean => text.split(".").length === 5;
