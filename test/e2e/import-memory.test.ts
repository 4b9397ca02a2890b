import { expect, onTestFinished, test } from "vitest";
import { startTestServer } from "../helpers/server.ts";

test("an import that outgrows the heap is refused, stores nothing, and leaves the server able to import", async () => {
  const server = await startTestServer({ args: ["--empty"], env: { NODE_OPTIONS: "--max-old-space-size=192" } });
  onTestFinished(async () => void (await server.stop()));
  const post = async (rows: number) => {
    const padding = "x".repeat(1000);
    const body = `id,note\n${Array.from({ length: rows }, (_, row) => `${row},${padding}${row}\n`).join("")}`;
    return (await fetch(`${server.url}/api/datasets?name=notes`, { method: "POST", body })).json();
  };
  expect(await post(200_000)).toMatchObject({
    status: 413,
    code: "not-enough-memory",
    detail: expect.stringMatching(/memory.*192 MB \(--max-old-space-size\)/),
  });
  expect(await (await fetch(`${server.url}/api/transactions`)).json()).toMatchObject({ total: 0 });
  expect(await post(2000)).toMatchObject({ added: 2000 });
});
