import { setFlagsFromString } from "node:v8";
import { openStore, type Store, storeOptions } from "../store/index.ts";
import { warn } from "./output.ts";
import type { Settings } from "../support/settings.ts";

export async function withStore<T>(settings: Settings, work: (store: Store) => Promise<T>): Promise<T> {
  // Prisma's query compiler is WebAssembly. Optimising it costs a second of CPU time, more than a short command saves.
  setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");
  const store = await openStore({ ...storeOptions(settings), warn });
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}
