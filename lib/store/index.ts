export { backUpStore, restoreStore } from "./backup.ts";
export { idHash } from "./hashes.ts";
export type { StoreOptions } from "./options.ts";
export { openStore } from "./store.ts";
export type * from "./types.ts";
export { type Verdict, verifyStore } from "./verify.ts";
