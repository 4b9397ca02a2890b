import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { Authenticator } from "../../../lib/http/access/authenticator.ts";
import { readSettings } from "../../../lib/support/settings.ts";
import { tokenIssuer } from "../../helpers/tokens.ts";

const [old, next] = [await tokenIssuer(), await tokenIssuer()];

beforeEach(() => void vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] }));
afterEach(() => void vi.useRealTimers());

async function open(JWKS: string) {
  const logged: string[] = [];
  const authenticator = await Authenticator.open(readSettings({ JWKS }), pino({}, { write: (l) => logged.push(l) }));
  onTestFinished(() => authenticator.close());
  /** "ok", or the code of the refusal. */
  const outcome = async (token: Promise<string>) =>
    authenticator.identityOfToken(await token).then(
      () => "ok",
      ({ code }) => code,
    );
  return { outcome, logged };
}

/** Publishes a key set, or answers 503 while it has none. */
async function keyServer(published: string | undefined) {
  const state = { requests: 0 };
  const server = createServer((_, res) => {
    state.requests++;
    res.writeHead(published === undefined ? 503 : 200).end(published);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const source = `http://127.0.0.1:${(server.address() as AddressInfo).port}/keys`;
  return { source, state, publish: (keys: string | undefined) => void (published = keys) };
}

function keyFile(first: string) {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const source = join(folder, "keys.json");
  const publish = (keys: string | undefined) => (keys === undefined ? rmSync(source) : writeFileSync(source, keys));
  publish(first);
  return { source, publish };
}

describe.each([
  ["at a URL", keyServer],
  ["in a file", keyFile],
])("keys %s", (_, create) => {
  it("take in a new key when a token first uses it", async () => {
    const { source, publish } = await create(old.JWKS);
    const { outcome } = await open(source);
    publish(JSON.stringify({ keys: [old.key, { kty: "a kind to come" }, next.key] }));
    vi.advanceTimersByTime(2000);
    expect([await outcome(next.sign()), await outcome(old.sign())]).toEqual(["ok", "ok"]);
  });

  it.each([next.JWKS, '{"keys": []}'])("drop a withdrawn key within 30 seconds", async (keys) => {
    const { source, publish } = await create(old.JWKS);
    const { outcome } = await open(source);
    publish(keys);
    vi.advanceTimersByTime(25_000);
    await expect.poll(() => outcome(old.sign()), { timeout: 20_000 }).toBe("invalid-token");
  });

  it.each([undefined, '{"keys": [', "<html>"])(
    "stay in use while the source gives %s, with one warning",
    async (bad) => {
      const { source, publish } = await create(old.JWKS);
      const { outcome, logged } = await open(source);
      publish(bad);
      for (let hour = 0; hour < 3; hour++) {
        vi.advanceTimersByTime(3_600_000);
        expect([await outcome(next.sign()), await outcome(old.sign())]).toEqual(["invalid-token", "ok"]);
      }
      expect(logged).toEqual([expect.stringContaining("The last keys stay in use")]);
    },
  );
});

describe("a key server", () => {
  it("is not called for each token, known or not", async () => {
    const { source, state } = await keyServer(old.JWKS);
    const { outcome } = await open(source);
    vi.advanceTimersByTime(2000);
    for (let i = 0; i < 10; i++) await Promise.all([outcome(old.sign()), outcome(next.sign()), outcome(next.sign())]);
    expect(state.requests).toBe(2);
  });

  it("may be away at the start", async () => {
    const { source, publish } = await keyServer(undefined);
    const { outcome } = await open(source);
    expect(await outcome(old.sign())).toBe("keys-unavailable");
    publish(old.JWKS);
    vi.advanceTimersByTime(2000);
    expect(await outcome(old.sign())).toBe("ok");
  });
});

it("allows a minute of clock skew on nbf and iat, and none on exp", async () => {
  const { outcome } = await open(old.JWKS);
  const now = Math.floor(Date.now() / 1000);
  expect(await outcome(old.sign({ nbf: now + 55, iat: now + 55 }))).toBe("ok");
  for (const claims of [{ nbf: now + 120 }, { iat: now + 120 }, { exp: now - 1 }]) {
    expect([claims, await outcome(old.sign(claims))]).toEqual([claims, "invalid-token"]);
  }
});
