import { readFile } from "node:fs/promises";
import { createLocalJWKSet, type JWK } from "jose";
import type { Logger } from "pino";
import { ExplorerError, reasonOf } from "../../support/errors.ts";
import { badSetting, isHttpUrl } from "../../support/settings.ts";

/** Together, these two keep a change from taking more than 30 seconds to arrive. */
const RELOAD_INTERVAL_MS = 20_000;
const FETCH_TIMEOUT_MS = 5000;
/** Anyone can send a token with an unknown key, so that causes at most one load in this time. */
const COOLDOWN_MS = 2000;

export type Keys = ReturnType<typeof createLocalJWKSet>;

/**
 * The public keys that `JWKS` gives, kept up to date with their file or URL. A failed load leaves the last keys in use.
 * jose's remote key set would instead refuse every token once its cache is stale and the provider is away.
 */
export class KeySet {
  private readonly source: string;
  private readonly log: Logger;
  private keys: Keys | undefined;
  private timer: NodeJS.Timeout | undefined;
  private loading: Promise<void> | undefined;
  private loadedAt = -Infinity;
  private failing = false;

  private constructor(source: string, log: Logger) {
    this.source = source;
    this.log = log;
  }

  /** Wrong text or a wrong file stops the start. A URL that does not answer is tried again, as it may only be away. */
  static async open(source: string, log: Logger): Promise<KeySet> {
    const set = new KeySet(source, log);
    if (isHttpUrl(source)) await set.reload();
    else set.keys = await readAtStart(source);
    if (!isInline(source)) set.timer = setInterval(() => void set.reload(), RELOAD_INTERVAL_MS).unref();
    return set;
  }

  /** Undefined if the URL has never answered. */
  current(): Keys | undefined {
    return this.keys;
  }

  /** Loads the keys again, unless that has just been done. For a token that the current keys do not fit. */
  async refreshed(): Promise<Keys> {
    const isDue = this.timer !== undefined && performance.now() - this.loadedAt >= COOLDOWN_MS;
    await (isDue ? this.reload() : this.loading);
    if (this.keys) return this.keys;
    throw new ExplorerError("No token can be checked yet, because the keys at JWKS could not be fetched.", {
      code: "keys-unavailable",
      kind: "unavailable",
    });
  }

  close(): void {
    clearInterval(this.timer);
  }

  private reload(): Promise<void> {
    return (this.loading ??= this.load().finally(() => {
      this.loading = undefined;
      this.loadedAt = performance.now();
    }));
  }

  private async load(): Promise<void> {
    try {
      const text = await (isHttpUrl(this.source) ? download(this.source) : readFile(this.source, "utf8"));
      const keys = parseKeys(text);
      if (!keys) throw new Error("it is not a JSON Web Key Set");
      // A provider may also publish kinds of key that we cannot use.
      this.keys = createLocalJWKSet({ keys: keys.filter(isPublicKey) });
      if (this.failing) this.log.info("JWKS can be read again.");
      this.failing = false;
    } catch (error) {
      const outcome = this.keys ? "The last keys stay in use." : "Tokens are refused until it can.";
      if (!this.failing) this.log.warn(`JWKS cannot be read (${reasonOf(error)}). ${outcome}`);
      this.failing = true;
    }
  }
}

const isInline = (source: string): boolean => source.startsWith("{");
const isPublicKey = ({ kty = "", d }: JWK): boolean => ["RSA", "EC", "OKP"].includes(kty) && d === undefined;

function parseKeys(text: string): JWK[] | undefined {
  try {
    const { keys } = JSON.parse(text.trim()) as { keys: unknown[] };
    return keys.every((key) => typeof key === "object" && key !== null) ? keys : undefined;
  } catch {
    return undefined;
  }
}

async function download(url: string): Promise<string> {
  // A redirect is not followed, because it could lead to plain HTTP.
  const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
  const text = await response.text();
  if (!response.ok) throw new Error(`it answered ${response.status}`);
  return text;
}

async function readAtStart(source: string): Promise<Keys> {
  const text = isInline(source)
    ? source
    : await readFile(source, "utf8").catch(() => {
        throw badSetting("JWKS must be a JSON Web Key Set, its URL, or the path of a readable file that holds one");
      });
  const keys = parseKeys(text);
  if (keys?.length && keys.every(isPublicKey)) return createLocalJWKSet({ keys });
  throw badSetting(
    'JWKS must be JSON of the form {"keys": […]}, with at least one key, all public RSA, EC or OKP keys',
  );
}
