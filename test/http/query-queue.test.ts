import { describe, expect, it } from "vitest";
import { ExplorerError } from "../../lib/support/errors.ts";
import { QueryQueue } from "../../lib/http/query-queue.ts";
import { readSettings } from "../../lib/support/settings.ts";

const never = new AbortController().signal;

function heldQuery(gate: QueryQueue, query: string, signal = never) {
  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  return { release, done: gate.run({ query, signal }, () => held) };
}

describe("the query gate", () => {
  it("runs some, queues more, refuses the rest, and frees the place of a client that leaves", async () => {
    const gate = new QueryQueue(readSettings({ QUERY_CONCURRENCY: "1", QUERY_QUEUE: "1" }));
    const leaving = new AbortController();
    const [first, second] = [heldQuery(gate, "1"), heldQuery(gate, "2", leaving.signal)];
    await expect(heldQuery(gate, "3").done).rejects.toMatchObject({ kind: "unavailable", message: /QUERY_QUEUE/ });
    expect(gate.active().map(({ query }) => query)).toEqual(["1"]);

    leaving.abort();
    await expect(second.done).rejects.toThrow();
    const fourth = heldQuery(gate, "4");
    first.release();
    fourth.release();
    await Promise.all([first.done, fourth.done]);
    expect(gate.recent().map(({ query }) => query)).toEqual(["4", "1"]);
  });

  it("lets a query shorten its time limit, but not lengthen it", async () => {
    const gate = new QueryQueue(readSettings({}));
    const limitFor = (timeoutMs: number) =>
      gate.run({ query: "q", signal: never, timeoutMs }, async (l) => l.timeoutMs);
    expect([await limitFor(5), await limitFor(1e9)]).toEqual([5, 10_000]);
  });

  it("lists a failure, and forgets even the queries that are still running", async () => {
    const gate = new QueryQueue(readSettings({}));
    const failing = gate.run({ query: "bad", signal: never }, () =>
      Promise.reject(new ExplorerError("No.", { code: "no" })),
    );
    await expect(failing).rejects.toThrow("No.");
    expect(gate.slowest()).toMatchObject([{ status: "failed", error: { code: "no" } }]);

    const running = heldQuery(gate, "secret");
    gate.forget();
    running.release();
    await running.done;
    expect([gate.active(), gate.recent(), gate.slowest()]).toEqual([[], [], []]);
  });
});
