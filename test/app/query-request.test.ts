import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { asCurl, asTypeScript, inputOf, requestOf } from "../../app/workbench/query-request.ts";
import { kw, parseEdn } from "../../lib/edn/index.ts";

const HOSTILE = { query: '[:find ?x :in $ ?x :where [(= ?x "\'$(exit 1)`a` ${b} \\\\")]]', args: '["it\'s `${c}`"]' };

describe("a query's inputs", () => {
  it.each([
    ["Iron Man", "Iron Man"],
    ["Storm", "Storm"],
    ["", ""],
    ["180", 180],
    [":flight ; why not", kw("flight")],
    ['["a" 1]', ["a", 1]],
  ])("read the field %j", (text, value) => {
    const { args } = requestOf({
      query: "[:find ?a :in $ ?a ?b]",
      inputs: new Map([
        ["?a", text],
        ["?b", "2"],
      ]),
    });
    expect(parseEdn(args)).toEqual([value, 2]);
  });

  it("come back from the address as they were written", () => {
    expect(requestOf(inputOf(HOSTILE))).toEqual(HOSTILE);
  });
});

describe("a copied question", () => {
  it("reaches curl as it was, whatever a shell could make of it", () => {
    const script = `curl() { printf %s "$5"; }; ${asCurl(HOSTILE, "http://localhost/query/q?a=1&b=2")}`;
    expect(JSON.parse(execFileSync("sh", ["-c", script], { encoding: "utf8" }))).toEqual(HOSTILE);
  });

  it("names the same moment in any time zone", () => {
    const code = asTypeScript(HOSTILE, "http://localhost", { "valid-time": "2020-01-01T12:00" });
    expect(code).toContain('validTime: new Date("2020-01-01T12:00:00.000Z")');
  });

  it("reaches the client as it was", async () => {
    const code = asTypeScript(HOSTILE, "http://localhost", { "tx-id": "0" }).replace(
      /^import.*/,
      "const parseEdn = (text) => text, createClient = (options) => ({ q: (...args) => [options, ...args] });",
    );
    const { result } = await import(`data:text/javascript;base64,${btoa(`${code}export { result };`)}`);
    expect(result).toEqual([{ url: "http://localhost", txId: 0 }, HOSTILE.query, HOSTILE.args.slice(1, -1)]);
  });
});
