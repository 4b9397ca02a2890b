import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathOf, type Route, type RouteInput } from "../../lib/http/route.ts";
import { seedNewStore, startSystem, type SystemOptions } from "../../lib/server/system.ts";

function requestFor(route: Route, input: RouteInput = {}): Request {
  const headers = new Headers(input.headers);
  const hasBody = input.body !== undefined;
  if (hasBody && !headers.has("content-type")) headers.set("content-type", route.consumes?.[0] ?? "application/json");
  const isJson = !route.consumes && headers.get("content-type") === "application/json";
  const body = hasBody && isJson ? JSON.stringify(input.body) : (input.body as BodyInit | undefined);
  return new Request(`http://localhost${pathOf(route, input)}`, { method: route.method, headers, body });
}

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
