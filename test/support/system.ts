import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { requestFor } from "../../lib/http/requests.ts";
import type { RouteInput } from "../../lib/http/route.ts";
import { seedNewStore, startSystem, type SystemOptions } from "../../lib/system.ts";

async function read(response: Response) {
  const text = await response.text();
  const isJson = /^application\/(problem\+)?json/.test(response.headers.get("content-type") ?? "") && text !== "";
  return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
}

/** A whole system on a new SQLite file, with no socket. `heroes` loads the bundled data. Stop it when done. */
export async function startTestSystem({ heroes = false, env, ...parts }: SystemOptions & { heroes?: boolean } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));
  const system = await startSystem({
    ...parts,
    env: { DATABASE_URL: `file:${join(folder, "store.db")}`, LOG_LEVEL: "error", ...env },
  });

  /** Calls a route by name. `body` in the answer is parsed if it is JSON. */
  const call = async (name: string, input?: RouteInput) =>
    read(await system.api.handle(requestFor((await system.api.table()).named(name), input)));

  /** Sends any request, for what `call` cannot spell. */
  const request = async (path: string, init?: RequestInit) =>
    read(await system.api.handle(new Request(`http://localhost${path}`, init)));

  if (heroes) await seedNewStore(system);

  const stop = async () => {
    await system.stop();
    rmSync(folder, { recursive: true, force: true });
  };
  return { ...system, folder, call, request, stop };
}

export type TestSystem = Awaited<ReturnType<typeof startTestSystem>>;
