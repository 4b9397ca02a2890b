import { checksIdentity, grantsRoles, isExposedWithoutAuth, isLoopback, type Settings } from "../support/settings.ts";

/** What to tell the operator at start about settings that let in more people, or fewer, than they may think. */
export function accessWarnings(settings: Settings): string[] {
  return [exposure, uncheckedClaims, noRoles].flatMap((warning) => warning(settings) ?? []);
}

function exposure(settings: Settings): string | undefined {
  const { HOST, PUBLIC_URL, READ_ONLY } = settings;
  if (isExposedWithoutAuth(settings)) {
    const exposed = `HOST is ${HOST} and JWKS is unset`;
    return READ_ONLY
      ? `${exposed}, so the server is read-only. Set JWKS or OIDC_ISSUER, or READ_ONLY=false to let anyone write.`
      : `Warning: ${exposed}, so anyone who can reach the server can write.`;
  }
  if (checksIdentity(settings) || READ_ONLY || !PUBLIC_URL || isLoopback(new URL(PUBLIC_URL).hostname))
    return undefined;
  return `Warning: neither OIDC_ISSUER nor JWKS is set, so anyone who can reach ${PUBLIC_URL} can write.`;
}

function uncheckedClaims(settings: Settings): string | undefined {
  const unset = (["JWT_ISSUER", "JWT_AUDIENCE"] as const).filter((name) => settings[name] === undefined);
  if (settings.JWKS === undefined || unset.length === 0) return undefined;
  const claims = unset.map((name) => (name === "JWT_ISSUER" ? "issuer" : "audience")).join(" or ");
  return `Warning: no ${claims} is checked, so a token that was made for another application is accepted. Set ${unset.join(" and ")}.`;
}

function noRoles(settings: Settings): string | undefined {
  if (settings.OIDC_ISSUER === undefined || grantsRoles(settings)) return undefined;
  return "Warning: nobody who signs in has a role. Set ROLES_CLAIM, READERS, EDITORS or ADMINS.";
}
