/**
 * From what a provider says about a person to their role. With ROLES_CLAIM=realm_access.roles and EDITORS=@example.org:
 *
 *   claims     {sub: "7f3a", email: "ada@example.org", email_verified: true, realm_access: {roles: ["reader", "hr"]}}
 *   identity   {user: "7f3a", email: "ada@example.org", claimedRole: "reader"}    small enough for a cookie
 *   role       editor, the higher of what the claim and the lists give
 */
import { z } from "zod";
import { type Settings, usesRoles } from "../../support/settings.ts";

/** Each role may do all that the ones before it may. */
export const ROLES = ["reader", "editor", "admin"] as const;

export type Role = (typeof ROLES)[number];

export const identitySchema = z.object({
  /** The subject, which the provider never gives to anyone else. */
  user: z.string(),
  /** What to call the person, if the provider says. */
  name: z.string().optional(),
  /** Present only if the provider has verified it. */
  email: z.string().optional(),
  claimedRole: z.enum(ROLES).optional(),
  /** When the token or the session ends, in milliseconds since the epoch. */
  expiresAt: z.number().optional(),
});

export type Identity = Readonly<z.output<typeof identitySchema>>;

export type Claims = Readonly<Record<string, unknown>>;

export function includesRole(held: Role | undefined, needed: Role): boolean {
  return held !== undefined && ROLES.indexOf(held) >= ROLES.indexOf(needed);
}

/** The longest e-mail address. A longer text is left out, so that a session's cookie stays small. */
const MAX_NAME_LENGTH = 254;

const shortText = (claim: unknown): string | undefined =>
  typeof claim === "string" && claim !== "" && claim.length <= MAX_NAME_LENGTH ? claim : undefined;

export function identityOf(claims: Claims, { ROLES_CLAIM }: Settings): Identity {
  // Amazon Cognito sends this flag as text.
  const isVerified = claims.email_verified === true || claims.email_verified === "true";
  const email = isVerified ? shortText(claims.email) : undefined;
  const claimed = ROLES_CLAIM === undefined ? undefined : claimAt(claims, ROLES_CLAIM);
  const words: unknown[] = typeof claimed === "string" ? claimed.split(/\s+/) : [claimed].flat();
  return {
    user: typeof claims.sub === "string" || typeof claims.sub === "number" ? String(claims.sub) : "anonymous",
    // The address comes first, because at many providers people choose the other two freely.
    name: email ?? shortText(claims.preferred_username) ?? shortText(claims.name),
    email,
    claimedRole: ROLES.findLast((role) => words.includes(role)),
    expiresAt: typeof claims.exp === "number" ? claims.exp * 1000 : undefined,
  };
}

/** Follows a dotted path. A claim's own name may hold dots too, as `https://example.org/roles` does. */
function claimAt(value: unknown, path: string): unknown {
  if (typeof value !== "object" || value === null) return undefined;
  return Object.entries(value)
    .map(([name, inner]: [string, unknown]) => {
      if (name === path) return inner;
      return path.startsWith(`${name}.`) ? claimAt(inner, path.slice(name.length + 1)) : undefined;
    })
    .find((found) => found !== undefined);
}

/** The lists are read on each request, so a change to them also applies to sessions that began before it. */
export function roleOf(identity: Identity, settings: Settings): Role | undefined {
  if (!usesRoles(settings)) return "admin";
  const lists = { reader: settings.READERS, editor: settings.EDITORS, admin: settings.ADMINS };
  return ROLES.findLast((role) => role === identity.claimedRole || lists[role].some((entry) => names(entry, identity)));
}

function names(entry: string, { user, email }: Identity): boolean {
  const [wanted, address] = [lowerAscii(entry), lowerAscii(email ?? "")];
  return entry.startsWith("@") ? address.endsWith(wanted) : entry === user || wanted === address;
}

/** `toLowerCase` would also turn the Kelvin sign into k, and so match somebody else's address. */
const lowerAscii = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** Whom a person can ask for a role. */
export function accessContact({ ACCESS_CONTACT, ADMINS }: Settings): string {
  const addresses = ADMINS.filter((entry) => entry.indexOf("@") > 0).slice(0, 3);
  return ACCESS_CONTACT ?? (addresses.join(" or ") || "whoever runs this server");
}
