import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { RateLimiter } from "../../../lib/http/access/rate-limit.ts";
import { readSettings } from "../../../lib/support/settings.ts";
import { startTestSystem } from "../../helpers/system.ts";
import { tokenIssuer } from "../../helpers/tokens.ts";

afterEach(() => void vi.useRealTimers());

describe("RATE_LIMIT", () => {
  it("refuses one caller until their minute is over, and neither others nor monitoring", async () => {
    vi.useFakeTimers({ toFake: ["performance"] });
    const { JWKS, sign } = await tokenIssuer();
    const system = await startTestSystem({ env: { JWKS, RATE_LIMIT: "2" } });
    onTestFinished(system.stop);
    const call = async (sub: string, route = "datomCount") =>
      system.call(route, { headers: { authorization: `Bearer ${await sign({ sub })}` } });

    expect([(await call("ada")).status, (await call("ada")).status]).toEqual([200, 200]);
    vi.advanceTimersByTime(15_000);
    const { status, headers, body } = await call("ada");
    expect([status, headers.get("retry-after"), body.detail]).toEqual([
      429,
      "45",
      expect.stringContaining("RATE_LIMIT"),
    ]);
    expect((await call("ada", "xtdb.status")).headers.get("retry-after")).toBe("45");
    for (const answer of [call("bo"), call("ada", "health"), call("ada", "metrics")]) {
      expect((await answer).status).toBe(200);
    }
    vi.advanceTimersByTime(45_000);
    expect((await call("ada")).status).toBe(200);

    const statuses = [];
    for (const guess of ["a", "b", "c"]) {
      statuses.push((await system.call("datomCount", { headers: { authorization: `Bearer ${guess}` } })).status);
    }
    expect(statuses).toEqual([401, 401, 429]);
  });

  it.each([
    ["1", "192.0.2.1", "192.0.2.2", false],
    ["1", "192.0.2.7, 192.0.2.1", "192.0.2.8, 192.0.2.1", true],
    ["2", "192.0.2.7, 192.0.2.1", "192.0.2.8, 192.0.2.1", false],
    ["1", "192.0.2.1:1000", "::ffff:192.0.2.1", true],
    ["1", "192.0.2.1:1000", "192.0.2.2:1000", false],
    ["1", "2001:db8::1", "[2001:DB8:0:0:1::2]:443", true],
    ["1", "2001:db8::1", "2001:db8:0:1::1", false],
    ["1", "nonsense", "other nonsense", true],
  ])("behind %s proxies takes %s and %s for one caller: %s", (PROXY_COUNT, first, second, isSame) => {
    const limiter = new RateLimiter(readSettings({ RATE_LIMIT: "1", PROXY_COUNT }));
    const count = (address: string) => () => limiter.count({}, new Headers({ "x-forwarded-for": address }));
    count(first)();
    if (isSame) expect(count(second)).toThrow("RATE_LIMIT");
    else expect(count(second)).not.toThrow();
  });
});
