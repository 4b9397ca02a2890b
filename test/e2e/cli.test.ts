import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CLI } from "../helpers/server.ts";

const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));
const run = (args: string[], input?: string) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd: folder, env: {}, encoding: "utf8", input });

beforeAll(() => expect(run(["seed"]).status).toBe(0));
afterAll(() => rmSync(folder, { recursive: true }));

const RACE = "[:find ?name ?race :in $ ?name :where [?h :name ?name] [?h :race ?race]]";

describe("the command", () => {
  it.each(["serve", "seed", "import", "query", "verify", "backup", "restore"])("has help for %s", (name) => {
    expect(run([name, "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`hero-explorer ${name}`),
    });
  });

  it.each([
    ["table", /│ Superman │ :kryptonian │[^]*1 row\n$/],
    ["json", /^\[\["Superman","kryptonian"\]\]\n$/],
    ["csv", /^\?name,\?race\nSuperman,kryptonian\n$/],
  ])("prints a query's result as %s", (format, expected) => {
    expect(run(["query", RACE, '"Superman"', "--format", format]).stdout).toMatch(expected);
  });

  it("takes words as text, and any other input as EDN", () => {
    const args = ["query", "[:find ?a ?b ?c ?d :in ?a ?b ?c ?d]", "Black Panther", "true", ":flight", "7", "-f", "edn"];
    expect(run(args).stdout).toContain('["Black Panther" true :flight 7]');
  });

  it("reads queries of several lines from its input, and goes on after a wrong one", () => {
    const input = '[:find ?x :where [?y]]\n\n[:find ?race .\n :where [?h :name "Superman"]\n [?h :race ?race]]\n';
    expect(run(["query", "-f", "edn"], input)).toMatchObject({
      status: 1,
      stdout: ":kryptonian\n",
      stderr: expect.stringMatching(/^Error: Line 1.*\?x/),
    });
  });

  it("keeps control characters in the data away from the terminal", () => {
    expect(run(["query", '[:find ?s :where [(ground "\\u001b[2J") ?s]]']).stdout).toContain("│ \\u001b[2J │");
  });
});
