import { type Settings, usesRoles } from "../../support/settings.ts";
import { SESSION_COOKIE } from "../access/authenticator.ts";
import { needsIdentity, ROLE_FOR } from "../access/authorize.ts";
import type { Route } from "../route.ts";
import type { JsonSchema } from "./schemas.ts";

const BEARER = { type: "http", scheme: "bearer", bearerFormat: "JWT" };
const SESSION = {
  type: "apiKey",
  in: "cookie",
  name: SESSION_COOKIE,
  description:
    "[Sign in](/auth/login?return-to=/), and the browser sends it by itself. There is nothing to enter here.",
};

/** The ways in which a caller can say who they are on this server. */
export function securitySchemes({ JWKS, OIDC_ISSUER }: Settings): JsonSchema | undefined {
  if (JWKS === undefined && OIDC_ISSUER === undefined) return undefined;
  return { ...(JWKS && { bearer: BEARER }), ...(OIDC_ISSUER && { session: SESSION }) };
}

/** The fields of an operation that say who may call it. Swagger UI hides `x-role`, so the description repeats it. */
export function accessFields({ access, description }: Route, settings: Settings): JsonSchema {
  const role = ROLE_FOR[access];
  const isGuarded = needsIdentity(access, settings);
  const note = isGuarded && usesRoles(settings) ? `Needs the **${role}** role.` : undefined;
  return {
    description: [description, note].filter(Boolean).join("\n\n") || undefined,
    security: isGuarded ? Object.keys(securitySchemes(settings) ?? {}).map((scheme) => ({ [scheme]: [] })) : [],
    "x-role": role,
  };
}
