import { isIPv4 } from "node:net";
import { join, resolve } from "node:path";
import { z } from "zod";
import { ExplorerError } from "./errors.ts";
import { PACKAGE_ROOT } from "./package-root.ts";

function wholeNumber(fallback: number, min = 1, max = 2 ** 31 - 1): z.ZodType<number, string | undefined> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, { error })
    .transform(Number)
    .pipe(z.number({ error }).min(min, { error }).max(max, { error }))
    .default(fallback);
}

const flag = z.stringbool({ error: "must be true or false" });
const commaList = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));
const origin = z.string().refine((text) => URL.canParse(text) && new URL(text).origin === text, {
  error: "must list origins such as https://example.org, with no path",
});

/** Every setting, by the name of its environment variable. docs/reference/settings.md describes each. */
export const environmentSchema = z.object({
  PORT: wholeNumber(3000, 0, 65535),
  HOST: z.string().default("127.0.0.1"),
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
  JWKS: z.string().optional(),
  JWT_ISSUER: z.string().optional(),
  JWT_AUDIENCE: z.string().optional(),
  PUBLIC_READS: flag.default(false),
  CORS_ORIGINS: commaList.pipe(z.array(origin)).default([]),
  ALLOWED_HOSTS: commaList.default([]),

  QUERY_TIMEOUT_MS: wholeNumber(10_000),
  QUERY_MEMORY_MB: wholeNumber(512),
  QUERY_MAX_ROWS: wholeNumber(1_000_000),
  QUERY_CONCURRENCY: wholeNumber(8),
  QUERY_QUEUE: wholeNumber(256, 0),
  MAX_BODY_MB: wholeNumber(16, 1, 500),
  MAX_CSV_MB: wholeNumber(200, 1, 500),
  MAX_CELL_KB: wholeNumber(1024),
  MAX_NESTING: wholeNumber(200, 1, 500),
  PAGE_SIZE: wholeNumber(100),
  MAX_PAGE_SIZE: wholeNumber(1000),
  MAX_BINS: wholeNumber(20_000),
});

type Parsed = z.output<typeof environmentSchema>;

export type Settings = Readonly<Omit<Parsed, "READ_ONLY"> & { READ_ONLY: boolean }>;

export type Environment = Readonly<Record<string, string | undefined>>;

export const MEGABYTE = 1024 * 1024;

export function isLoopback(host: string): boolean {
  return isIPv4(host) ? host.startsWith("127.") : ["localhost", "::1", "[::1]"].includes(host.toLowerCase());
}

/** Whether other machines can reach the server while it checks no tokens. */
export function isExposedWithoutAuth(settings: Pick<Settings, "HOST" | "JWKS">): boolean {
  return !isLoopback(settings.HOST) && settings.JWKS === undefined;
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
  if (parsed.JWKS === undefined && (parsed.JWT_ISSUER ?? parsed.JWT_AUDIENCE) !== undefined) {
    throw badSetting("JWT_ISSUER and JWT_AUDIENCE check nothing unless JWKS is set");
  }
  return {
    ...parsed,
    DATABASE_URL: parsed.DATABASE_URL.replace(/^file:(?!\/\/)(.*)/s, (_, path: string) => `file:${resolve(path)}`),
    HERO_DATA_DIR: resolve(parsed.HERO_DATA_DIR),
    READ_ONLY: parsed.READ_ONLY ?? isExposedWithoutAuth(parsed),
  };
}

export function badSetting(problem: string): ExplorerError {
  return new ExplorerError(`${problem}.`, { code: "bad-setting" });
}
