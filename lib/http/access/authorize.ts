import { ExplorerError } from "../../support/errors.ts";
import { checksIdentity, type Settings } from "../../support/settings.ts";
import type { Caller } from "./authenticator.ts";
import { checkSameSite } from "./origins.ts";
import { accessContact, includesRole, type Role } from "./roles.ts";

/**
 * Who may call a route. `read` shows the store's data, and needs a reader. `write` may change it, and needs an editor.
 * `admin` is a write that needs an admin. A `public` route shows and changes no data, and anyone may call it.
 */
export type Access = "public" | "read" | "write" | "admin";

export const ROLE_FOR = { public: undefined, read: "reader", write: "editor", admin: "admin" } as const;

export const isWrite = (access: Access): boolean => access === "write" || access === "admin";

/** Whether this access needs a token or a session. */
export function needsIdentity(access: Access, settings: Settings): boolean {
  return checksIdentity(settings) && (isWrite(access) || (access === "read" && !settings.PUBLIC_READS));
}

/** Throws unless the request may have this access. */
export function authorize(access: Access, caller: Caller, headers: Headers, settings: Settings): void {
  if (isWrite(access)) {
    checkSameSite(headers, settings);
    if (settings.READ_ONLY) {
      throw new ExplorerError("This server is read-only (the READ_ONLY setting).", {
        code: "read-only",
        kind: "forbidden",
      });
    }
  }
  const role = ROLE_FOR[access];
  if (role) requireRole(role, "This request", caller, settings);
}

/** Throws a 401 for an unknown caller without the role, and a 403 for a known one. `action` starts the message. */
export function requireRole(needed: Role, action: string, caller: Caller, settings: Settings): void {
  const { identity, role, failure } = caller;
  if (includesRole(role, needed)) return;
  if (!identity) throw failure ?? missingCredentials(settings);
  const held = role ? `the ${role} role` : "no role";
  throw new ExplorerError(`${action} needs the ${needed} role, and ${identity.name ?? identity.user} has ${held}.`, {
    code: "missing-role",
    kind: "forbidden",
    hint: `Ask ${accessContact(settings)} for it.`,
    data: { role: needed },
  });
}

function missingCredentials({ JWKS }: Settings): ExplorerError {
  const [message, hint] =
    JWKS === undefined
      ? ["This server requires you to sign in.", "Open /auth/login in a browser."]
      : ["This server requires a bearer token.", "Send the header Authorization: Bearer TOKEN."];
  return new ExplorerError(message, { code: "missing-token", kind: "unauthorized", hint });
}
