export { idHash, isEntityId } from "./hashes.ts";
export type { S3Options, StoreOptions } from "./options.ts";
export type * from "./types.ts";
