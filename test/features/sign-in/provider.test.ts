import type { Configuration } from "oidc-provider";
import { pino } from "pino";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { startIdentityProvider } from "../../helpers/identity-provider.ts";
import { startTestSystem } from "../../helpers/system.ts";
import { tokenIssuer } from "../../helpers/tokens.ts";

const PUBLIC_URL = "https://heroes.example:8443";

const cookiesOf = ({ headers }: { headers: Headers }) =>
  headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");

/** Does at the provider what a browser would, and answers the address that the provider sends it back to. */
async function visitProvider(start: string, login: string): Promise<URL> {
  let [url, cookie] = [new URL(start), ""];
  while (url.origin !== PUBLIC_URL) {
    const form = url.pathname.startsWith("/interaction/") && { method: "POST", body: `login=${login}` };
    const response = await fetch(url, { redirect: "manual", headers: { cookie }, ...form });
    expect(response.status, await response.text()).toBe(303);
    cookie = `${cookiesOf(response)}; ${cookie}`;
    url = new URL(response.headers.get("location"), url);
  }
  return url;
}

async function startBoth(env = {}, configuration: Configuration = {}) {
  const provider = await startIdentityProvider(PUBLIC_URL, configuration);
  const logged: string[] = [];
  const system = await startTestSystem({
    log: pino({}, { write: (line) => logged.push(line) }),
    env: { ...provider.env, PUBLIC_URL, ROLES_CLAIM: "roles", ADMINS: "admin@example.org", ...env },
  });
  async function begin(returnTo?: string) {
    const answer = await system.call("login", { query: { "return-to": returnTo } });
    return { url: new URL(answer.headers.get("location")), cookie: cookiesOf(answer) };
  }
  const finish = (back: URL, cookie: string) => system.request(back.pathname + back.search, { headers: { cookie } });
  async function signIn(login: string, returnTo?: string) {
    const { url, cookie } = await begin(returnTo);
    return finish(await visitProvider(url.href, login), cookie);
  }
  const sessionOf = async (answer: { headers: Headers }) =>
    (await system.call("session", { headers: { cookie: cookiesOf(answer) } })).body;
  const stop = async () => void (await Promise.all([system.stop(), provider.stop()]));
  return { provider, system, logged, begin, finish, signIn, sessionOf, stop };
}

async function startOwn(env = {}, configuration: Configuration = {}) {
  const own = await startBoth(env, configuration);
  onTestFinished(own.stop);
  return own;
}

let site: Awaited<ReturnType<typeof startBoth>>;
beforeAll(async () => void (site = await startBoth()));
afterAll(() => site.stop());
afterEach(() => void vi.useRealTimers());

describe("signing in", () => {
  it.each([
    ["admin", { name: "admin@example.org", role: "admin" }],
    ["editor", { name: "editor@example.org", role: "editor" }],
    ["visitor", { name: "A <b>visitor</b>", role: null, contact: "admin@example.org" }],
  ])("as %s starts a small, secure session with %j", async (login, expected) => {
    const answer = await site.signIn(login);
    const [cookie] = answer.headers.getSetCookie();
    expect(cookie).toMatch(/^[^;]{100,450}; Max-Age=43200; Path=\/; HttpOnly; Secure; SameSite=Lax$/);
    expect(await site.sessionOf(answer)).toMatchObject({ user: `id-${login}`, ...expected });
  });

  it("lasts SESSION_HOURS, and not just as long as the ID token", async () => {
    const answer = await site.signIn("admin");
    vi.setSystemTime(Date.now() + 11.9 * 3_600_000);
    expect((await site.sessionOf(answer)).role).toBe("admin");
    vi.setSystemTime(Date.now() + 0.2 * 3_600_000);
    expect((await site.sessionOf(answer)).role).toBeNull();
  });

  it.each([
    ["/heroes/Storm?tx-id=1#powers", "/heroes/Storm?tx-id=1#powers"],
    ["/data/é", "/data/%C3%A9"],
    [`/workbench?query=${"x".repeat(5000)}`, "/workbench"],
    ...["https://other.example/", "//other.example", "/\\other.example", "/\t/other.example", "/.//other.example"]
      .concat(["@other.example", "javascript:alert(1)", "/auth/logout", "//", ""])
      .map((given) => [given, "/dashboard"]),
  ])("returns only to a page of ours, case %#", async (given, path) => {
    expect((await site.signIn("admin", given)).headers.get("location")).toBe(PUBLIC_URL + path);
  });

  it("works in two tabs at once, and may end on another node", async () => {
    const [first, second] = [await site.begin("/powers"), await site.begin("/data")];
    const other = await startTestSystem({ env: { ...site.provider.env, PUBLIC_URL } });
    onTestFinished(other.stop);
    const back = await visitProvider(first.url.href, "admin");
    const headers = { cookie: `${second.cookie}; ${first.cookie}` };
    const answer = await other.request(back.pathname + back.search, { headers });
    expect(answer.headers.get("location")).toBe(`${PUBLIC_URL}/powers`);
    expect((await site.sessionOf(answer)).role).toBe("admin");
  });

  it("works with a provider that takes the secret only in a header, and puts every claim in the ID token", async () => {
    const own = await startOwn(
      {},
      {
        clientAuthMethods: ["client_secret_basic"],
        features: { devInteractions: { enabled: false }, userinfo: { enabled: false } },
      },
    );
    expect((await own.sessionOf(await own.signIn("editor"))).role).toBe("editor");
  });

  it("makes do with the ID token if the provider refuses to give user info", async () => {
    const own = await startOwn({}, { conformIdTokenClaims: false });
    own.provider.use(async (context, next) => {
      if (context.path === "/me") context.status = 401;
      else await next();
    });
    expect((await own.sessionOf(await own.signIn("admin"))).role).toBe("admin");
    expect(own.logged).toEqual([expect.stringContaining("no user info")]);
  });

  it("begins at the listening address if PUBLIC_URL is unset", async () => {
    const system = await startTestSystem({ env: { ...site.provider.env, PORT: "4000" } });
    onTestFinished(system.stop);
    const next = async (host: string) => (await system.call("login", { headers: { host } })).headers.get("location");
    expect(await next("localhost:4000")).toBe("http://127.0.0.1:4000/auth/login");
    const redirectUri = new URL(await next("127.0.0.1:4000")).searchParams.get("redirect_uri");
    expect(redirectUri).toBe("http://127.0.0.1:4000/auth/callback");
  });
});

describe("no session starts", () => {
  function expectRefusal(answer: { headers: Headers; body }, code: string): void {
    expect([answer.body.code, answer.headers.getSetCookie()]).toEqual([code, []]);
  }

  it("in a browser that did not begin the attempt, or after too long", async () => {
    const [mine, theirs] = [await site.begin(), await site.begin()];
    const back = await visitProvider(theirs.url.href, "admin");
    expectRefusal(await site.finish(back, ""), "sign-in-expired");
    expectRefusal(await site.finish(back, mine.cookie), "sign-in-expired");
    vi.setSystemTime(Date.now() + 16 * 60_000);
    expectRefusal(await site.finish(back, theirs.cookie), "sign-in-expired");
  });

  it.each(["state", "nonce", "code_challenge"])("if the %s is not the attempt's", async (name) => {
    const { url, cookie } = await site.begin();
    url.searchParams.set(name, url.searchParams.get(name).slice(0, -4) + "AAAA");
    expectRefusal(await site.finish(await visitProvider(url.href, "admin"), cookie), "sign-in-failed");
  });

  it("from a code that has been used", async () => {
    const { url, cookie } = await site.begin();
    const back = await visitProvider(url.href, "admin");
    expect((await site.finish(back, cookie)).status).toBe(303);
    expectRefusal(await site.finish(back, cookie), "sign-in-failed");
  });

  it("from an attempt's cookie, or from a token when there are no keys", async () => {
    const cookie = `hero-explorer-token=${(await site.begin()).cookie.split("=")[1]}`;
    const token = await site.provider.sign({ sub: "1", roles: "admin" });
    for (const headers of [{ cookie }, { authorization: `Bearer ${token}` }]) {
      expect((await site.system.call("datomCount", { headers })).status).toBe(401);
    }
    expectRefusal(await site.system.call("signIn", { body: { token } }), "invalid-token");
  });

  it("from an ID token that the provider's published keys did not sign", async () => {
    const own = await startOwn();
    const { key } = await tokenIssuer("RS256");
    own.provider.use(async (context, next) => {
      await next();
      if (context.path === "/jwks") context.body = { keys: [{ ...context.body.keys[0], n: key.n }] };
    });
    expectRefusal(await own.signIn("admin"), "sign-in-failed");
    expect(own.logged).toEqual([expect.stringContaining("signature")]);
  });

  it("if the provider refuses the person", async () => {
    expectRefusal(await site.signIn("nobody"), "sign-in-denied");
  });

  it("with the wrong client secret, and the log says so", async () => {
    const own = await startOwn({ OIDC_CLIENT_SECRET: "wrong" });
    expectRefusal(await own.signIn("admin"), "sign-in-failed");
    expect(own.logged).toEqual([expect.stringContaining("invalid_client")]);
  });
});

describe("signing out", () => {
  it.each(["logout", "logoutByPost"])("by %s drops the cookie and goes on to the provider", async (route) => {
    const { headers } = await site.system.call(route);
    expect(headers.get("set-cookie")).toMatch(/^hero-explorer-token=; Max-Age=0/);
    expect(headers.get("location")).toContain(`${site.provider.issuer}/session/end?`);
    expect((await site.system.call(route, { headers: { "sec-fetch-site": "cross-site" } })).status).toBe(403);
  });

  it("stays here under OIDC_END_SESSION=false", async () => {
    const { system } = await startOwn({ OIDC_END_SESSION: "false" });
    expect((await system.call("logout")).headers.get("location")).toBe(`${PUBLIC_URL}/`);
  });
});

it("goes on while the provider is away, except for new sign-ins", async () => {
  const own = await startOwn();
  const signedIn = await own.signIn("admin");
  await own.provider.stop();
  vi.useFakeTimers({ toFake: ["performance"] });
  vi.advanceTimersByTime(24 * 3_600_000);
  expect((await own.sessionOf(signedIn)).role).toBe("admin");
  expect((await own.system.call("login")).body).toMatchObject({ status: 503, code: "provider-unavailable" });
  expect((await own.system.call("logout")).headers.get("location")).toBe(`${PUBLIC_URL}/`);
});
