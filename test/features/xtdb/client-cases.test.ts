import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { startTestSystem } from "../../helpers/system.ts";

interface Case {
  id: string;
  store: "empty" | "seeded";
  steps: { method: string; path: string; headers: Record<string, string>; body: string | null }[];
  expect: { status: number; contains: string[] };
}

/** Model-written requests of the kinds that XTDB's clients send. Each runs on a new store. */
const CASES: Case[] = readFileSync(new URL("client-cases.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

it.each(CASES)("$id", async ({ store, steps, expect: { status, contains } }) => {
  const system = await startTestSystem({ heroes: store === "seeded" });
  try {
    let last;
    for (const { path, ...init } of steps) last = await system.request(path, init);
    expect(last?.status, last?.text).toBe(status);
    for (const text of contains) expect(last?.text).toContain(text);
  } finally {
    await system.stop();
  }
});
