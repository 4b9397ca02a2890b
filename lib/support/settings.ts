import { isIPv4, isIPv6 } from "node:net";
import { join, resolve } from "node:path";
import { z } from "zod";
import { ExplorerError } from "./errors.ts";
import { PACKAGE_ROOT } from "./package-root.ts";

function wholeNumberFrom(min: number, max = 2 ** 31 - 1): z.ZodType<number, string> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, { error })
    .transform(Number)
    .pipe(z.number({ error }).min(min, { error }).max(max, { error }));
}

function wholeNumber(fallback: number, min = 1, max?: number): z.ZodType<number, string | undefined> {
  return wholeNumberFrom(min, max).default(fallback);
}

const flag = z.stringbool({ error: "must be true or false" });
const commaList = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));
const origin = z.string().refine((text) => URL.canParse(text) && new URL(text).origin === text, {
  error: "must list origins such as https://example.org, with no path",
});

const INSECURE_URL = "must be an https address, or an http one on loopback";

// Next.js fixes a site's base path when it is built, and the package holds the built site.
const publicUrl = z
  .url({ protocol: /^https?$/, error: "must be an address such as https://heroes.example.org", abort: true })
  .refine((text) => new URL(text).href === `${new URL(text).origin}/`, {
    error: "must have no path, as the site cannot be served under one; give it a host name or a port of its own",
  })
  .transform((text) => new URL(text).origin);

/** Every setting, by the name of its environment variable. docs/reference/settings.md describes each. */
export const environmentSchema = z.object({
  PORT: wholeNumber(3000, 0, 65535),
  HOST: z.string().default("127.0.0.1"),
  PUBLIC_URL: publicUrl.optional(),
  PROXY_COUNT: wholeNumberFrom(0, 10).optional(),
  DATABASE_URL: z
    .string()
    .regex(/^(file:.|postgres(ql)?:\/\/)/, { error: "must be file:PATH or postgresql://…" })
    .default("file:.hero-explorer/store.db"),
  HERO_DATA_DIR: z.string().default(join(PACKAGE_ROOT, "data")),
  PUBLIC_DATA_URL: z.url({ protocol: /^https?$/, error: "must be an http or https address" }).optional(),
  DOWNLOAD_TIMEOUT_MS: wholeNumber(60_000),
  LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error", "silent"], { error: "must be debug, info, warn, error or silent" })
    .default("info"),

  DOCUMENT_STORE_URL: z.string().optional(),
  CHECKPOINT_URL: z.string().optional(),
  CHECKPOINT_INTERVAL_SECONDS: wholeNumber(600, 1, 2_000_000),
  AWS_ENDPOINT_URL: z.url({ protocol: /^https?$/, error: "must be an http or https address" }).optional(),
  AWS_REGION: z.string().optional(),
  AWS_ACCESS_KEY_ID: z.string().optional(),
  AWS_SECRET_ACCESS_KEY: z.string().optional(),
  AWS_SESSION_TOKEN: z.string().optional(),

  READ_ONLY: flag.optional(),
  JWKS: z
    .string()
    .refine((text) => !isHttpUrl(text) || isSecureUrl(text), { error: INSECURE_URL })
    .optional(),
  JWT_ISSUER: z.string().optional(),
  JWT_AUDIENCE: z.string().optional(),
  OIDC_ISSUER: z.string().refine(isSecureUrl, { error: INSECURE_URL }).optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_CLIENT_SECRET: z.string().optional(),
  OIDC_SCOPES: commaList.default(["openid", "email", "profile"]),
  OIDC_END_SESSION: flag.default(true),
  SESSION_SECRET: z.string().min(32, { error: "must have at least 32 characters" }).optional(),
  SESSION_HOURS: wholeNumber(12, 1, 24 * 365),
  ROLES_CLAIM: z.string().optional(),
  READERS: commaList.default([]),
  EDITORS: commaList.default([]),
  ADMINS: commaList.default([]),
  ACCESS_CONTACT: z.string().optional(),
  PUBLIC_READS: flag.default(false),
  CORS_ORIGINS: commaList.pipe(z.array(origin)).default([]),
  ALLOWED_HOSTS: commaList.default([]),

  RATE_LIMIT: wholeNumberFrom(1).optional(),
  MAX_EVENT_STREAMS: wholeNumber(1000),
  QUERY_TIMEOUT_MS: wholeNumber(10_000),
  QUERY_MEMORY_MB: wholeNumber(512),
  QUERY_MAX_ROWS: wholeNumber(1_000_000),
  QUERY_CONCURRENCY: wholeNumber(8),
  QUERY_QUEUE: wholeNumber(256, 0),
  MAX_BODY_MB: wholeNumber(16, 1, 500),
  MAX_WRITE_ROWS: wholeNumber(50_000),
  MAX_CSV_MB: wholeNumber(1024, 1, 65_536),
  MAX_CELL_KB: wholeNumber(1024),
  MAX_NESTING: wholeNumber(200, 1, 500),
  PAGE_SIZE: wholeNumber(100),
  MAX_PAGE_SIZE: wholeNumber(1000),
  MAX_PAST_VIEWS_MB: wholeNumber(256, 0),
  MAX_BINS: wholeNumber(20_000),
});

type Parsed = z.output<typeof environmentSchema>;

export type Settings = Readonly<Parsed & { READ_ONLY: boolean; PROXY_COUNT: number }>;

export type Environment = Readonly<Record<string, string | undefined>>;

export const MEGABYTE = 1024 * 1024;

export function isLoopback(host: string): boolean {
  return isIPv4(host) ? host.startsWith("127.") : ["localhost", "::1", "[::1]"].includes(host.toLowerCase());
}

export function isHttpUrl(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

/** Whether nobody on the network can change what this address answers. */
function isSecureUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return protocol === "https:" || (protocol === "http:" && isLoopback(hostname));
}

/** The address at which a browser on this machine reaches the listener. */
export function listeningUrl({ HOST, PORT }: Pick<Parsed, "HOST" | "PORT">): URL {
  const host = ["0.0.0.0", "::"].includes(HOST) ? "localhost" : isIPv6(HOST) ? `[${HOST}]` : HOST;
  return new URL(`http://${host}:${PORT}`);
}

/** Whether the server asks callers who they are, by token or by sign-in. */
export function checksIdentity({ JWKS, OIDC_ISSUER }: Parsed): boolean {
  return JWKS !== undefined || OIDC_ISSUER !== undefined;
}

export function grantsRoles({ ROLES_CLAIM, READERS, EDITORS, ADMINS }: Parsed): boolean {
  return ROLES_CLAIM !== undefined || READERS.length + EDITORS.length + ADMINS.length > 0;
}

/** If not, a valid token may do everything. */
export function usesRoles(settings: Parsed): boolean {
  return settings.OIDC_ISSUER !== undefined || grantsRoles(settings);
}

/** Whether other machines can reach the server while it asks nobody who they are. */
export function isExposedWithoutAuth(settings: Parsed): boolean {
  return !isLoopback(settings.HOST) && !checksIdentity(settings);
}

/** Checks the settings, fills in defaults and makes paths absolute. An empty variable counts as unset. */
export function readSettings(environment: Environment): Settings {
  const given = Object.keys(environmentSchema.shape).map((name) => [name, environment[name]?.trim() || undefined]);
  const result = environmentSchema.safeParse(Object.fromEntries(given));
  if (!result.success) {
    // The value is left out, as it may hold a password.
    throw badSetting(result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}`).join("; "));
  }
  const parsed = result.data;
  if (parsed.PAGE_SIZE > parsed.MAX_PAGE_SIZE) throw badSetting("PAGE_SIZE must not exceed MAX_PAGE_SIZE");
  checkAccessSettings(parsed);
  return {
    ...parsed,
    DATABASE_URL: parsed.DATABASE_URL.replace(/^file:(?!\/\/)(.*)/s, (_, path: string) => `file:${resolve(path)}`),
    HERO_DATA_DIR: resolve(parsed.HERO_DATA_DIR),
    READ_ONLY: parsed.READ_ONLY ?? isExposedWithoutAuth(parsed),
    // The server speaks no TLS, so an https address means that there is a proxy.
    PROXY_COUNT: parsed.PROXY_COUNT ?? (parsed.PUBLIC_URL?.startsWith("https:") ? 1 : 0),
  };
}

/** Refuses settings that would look like a guard and be none. */
function checkAccessSettings(parsed: Parsed): void {
  if (parsed.JWKS === undefined && (parsed.JWT_ISSUER ?? parsed.JWT_AUDIENCE) !== undefined) {
    throw badSetting("JWT_ISSUER and JWT_AUDIENCE check nothing unless JWKS is set");
  }
  if ((parsed.OIDC_ISSUER ?? parsed.OIDC_CLIENT_ID ?? parsed.OIDC_CLIENT_SECRET) !== undefined) {
    const missing = (["OIDC_ISSUER", "OIDC_CLIENT_ID", "SESSION_SECRET"] as const).filter((name) => !parsed[name]);
    if (missing.length > 0) throw badSetting(`Sign-in also needs ${missing.join(" and ")}`);
  }
  if (grantsRoles(parsed) && !checksIdentity(parsed)) {
    throw badSetting("ROLES_CLAIM, READERS, EDITORS and ADMINS check nothing unless OIDC_ISSUER or JWKS is set");
  }
}

export function badSetting(problem: string): ExplorerError {
  return new ExplorerError(`${problem}.`, { code: "bad-setting" });
}
