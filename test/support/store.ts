import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Origin, openStore, type Store, type StoreOptions } from "../../lib/store/index.ts";

export const TEST_ORIGIN: Origin = { kind: "program", name: "test" };

/** A store on a new SQLite file, which `close` removes. */
export async function freshStore(options: Partial<StoreOptions> = {}): Promise<Store> {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));
  const store = await openStore({ databaseUrl: `file:${join(folder, "store.db")}`, ...options });
  const close = store.close.bind(store);
  store.close = () => close().finally(() => rmSync(folder, { recursive: true, force: true }));
  return store;
}
