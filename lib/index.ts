import { type ServerOptions, startServer } from "./server/custom-server/server.ts";

export { ExplorerError } from "./support/errors.ts";

export type StartOptions = Pick<ServerOptions, "env" | "empty" | "hooks">;

export interface HeroExplorer {
  /** Such as `http://127.0.0.1:3000`. */
  readonly url: string;
  /** Finishes the requests under way, then closes the store. */
  stop(): Promise<void>;
}

/**
 * Runs the whole product in this process, as `hero-explorer serve` does.
 * @example
 * const server = await start({ env: { PORT: "0", DATABASE_URL: "file:heroes.db" } });
 * const names = await (await fetch(`${server.url}/query/names`)).json();
 * await server.stop();
 */
export async function start({ env, empty, hooks }: StartOptions = {}): Promise<HeroExplorer> {
  const server = await startServer({ env, empty, hooks });
  return { url: server.url, stop: () => server.stop() };
}
