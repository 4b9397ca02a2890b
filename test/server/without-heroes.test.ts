import { expect, it, onTestFinished } from "vitest";
import { startTestSystem } from "../helpers/system.ts";

it("answers every read, or says that its subject is not there, on a store that has only a table", async () => {
  const system = await startTestSystem();
  onTestFinished(() => system.stop());
  await system.request("/api/datasets?name=lamps", { method: "POST", body: "id,name\n1,Storm lantern\n2,Desk lamp" });
  expect((await system.request("/api/search?q=storm")).body.items).toMatchObject([{ kind: "row", dataset: "lamps" }]);

  const failures = [];
  for (const route of (await system.api.table()).routes) {
    if (route.method !== "GET") continue;
    const { status, body, text } = await system.call(route.name, route.example);
    if (status >= 400 && status !== 404 && body?.code !== "unknown-attribute") failures.push(`${route.name}: ${text}`);
  }
  expect(failures).toEqual([]);
});
