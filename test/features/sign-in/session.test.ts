import { randomUUID } from "node:crypto";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { tokenIssuer } from "../../helpers/tokens.ts";

const { JWKS, sign } = await tokenIssuer();
const SESSION_SECRET = randomUUID();
const groups = [...Array.from({ length: 300 }, () => randomUUID()), "editor"];

afterEach(() => void vi.useRealTimers());

async function start(env = {}) {
  const system = await startTestSystem({ env: { JWKS, ROLES_CLAIM: "groups", ...env } });
  onTestFinished(system.stop);
  return system;
}

async function paste(system: TestSystem, claims: object): Promise<string> {
  const { headers } = await system.call("signIn", { body: { token: await sign({ ...claims }) } });
  return headers.get("set-cookie").split(";")[0];
}

const roleAt = async (system: TestSystem, cookie: string) =>
  (await system.call("session", { headers: { cookie } })).body.role;

describe("a pasted token that is too large for a cookie", () => {
  it("starts a small session, which holds on every node with the same secret", async () => {
    const [first, second] = [await start({ SESSION_SECRET }), await start({ SESSION_SECRET })];
    const cookie = await paste(first, { groups });
    expect(cookie.length).toBeLessThan(400);
    expect([await roleAt(first, cookie), await roleAt(second, cookie)]).toEqual(["editor", "editor"]);
    expect(await roleAt(await start({ SESSION_SECRET: randomUUID() }), cookie)).toBeNull();
    expect(await roleAt(await start({ SESSION_SECRET, ADMINS: "tester" }), cookie)).toBe("admin");

    const changed = cookie.slice(0, -40) + (cookie.at(-40) === "A" ? "B" : "A") + cookie.slice(-39);
    const refused = await first.call("datomCount", { headers: { cookie: changed } });
    expect(refused.body).toMatchObject({ status: 401, code: "session-ended" });
  });

  it("needs no secret on a single node", async () => {
    const system = await start();
    const cookie = await paste(system, { groups });
    expect([cookie.length < 400, await roleAt(system, cookie)]).toEqual([true, "editor"]);
    expect(await roleAt(await start(), cookie)).toBeNull();
  });

  it("expires with the token, or else after SESSION_HOURS", async () => {
    const system = await start({ SESSION_SECRET, SESSION_HOURS: "2" });
    const [short, endless] = [await paste(system, { groups }), await paste(system, { groups, exp: undefined })];
    const rolesAfter = async (minutes: number) => {
      vi.setSystemTime(vi.getRealSystemTime() + minutes * 60_000);
      return [await roleAt(system, short), await roleAt(system, endless)];
    };
    expect(await rolesAfter(55)).toEqual(["editor", "editor"]);
    expect(await rolesAfter(61)).toEqual([null, "editor"]);
    expect(await rolesAfter(121)).toEqual([null, null]);
  });
});

it("keeps a small token as it is, so that it holds on every node without a secret", async () => {
  expect(await roleAt(await start(), await paste(await start(), { groups: ["reader"] }))).toBe("reader");
});
