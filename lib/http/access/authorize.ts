import { ExplorerError } from "../../support/errors.ts";
import type { Settings } from "../../support/settings.ts";
import type { Access } from "../route.ts";
import type { Services } from "../services.ts";
import { checkSameSite } from "./origins.ts";
import { tokenOf } from "./tokens.ts";

export function needsToken(access: Access, { JWKS, PUBLIC_READS }: Settings): boolean {
  return JWKS !== undefined && (access === "write" || (access === "read" && !PUBLIC_READS));
}

/** Throws unless the request may have this access. Resolves to its user, if it has a valid token. */
export async function authorize(access: Access, headers: Headers, services: Services): Promise<string | undefined> {
  const { settings, verifyToken } = services;
  if (access === "write") {
    checkSameSite(headers, settings);
    if (settings.READ_ONLY) {
      throw new ExplorerError("This server is read-only (the READ_ONLY setting).", {
        code: "read-only",
        kind: "forbidden",
      });
    }
  }
  if (!verifyToken) return undefined;
  const token = tokenOf(headers);
  if (!needsToken(access, settings)) return token === undefined ? undefined : verifyToken(token).catch(() => undefined);
  if (token !== undefined) return verifyToken(token);
  throw new ExplorerError("This server requires a bearer token.", {
    code: "missing-token",
    kind: "unauthorized",
    hint: "Send the header Authorization: Bearer TOKEN.",
  });
}
