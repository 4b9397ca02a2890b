import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openStore, type Origin, type Store, type StoreOptions } from "../../lib/store/index.ts";

export const ORIGIN: Origin = { kind: "program", name: "bench" };

/** Runs `work` on a new SQLite store with a folder for checkpoints, and removes both. */
export async function withStore<T>(work: (store: Store, options: StoreOptions) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "hero-explorer-bench-"));
  const options = { databaseUrl: `file:${join(folder, "store.db")}`, checkpointUrl: join(folder, "checkpoints") };
  const store = await openStore(options);
  try {
    return await work(store, options);
  } finally {
    await store.close();
    await rm(folder, { recursive: true, force: true });
  }
}
