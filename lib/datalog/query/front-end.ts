// What another dialect needs to build a `Query` and run it.
export { prepareQuery } from "./check/prepare.ts";
export type { Program } from "./check/program.ts";
export { runPreparedAsync } from "./execute.ts";
export type * from "./tree.ts";
export type * from "./types.ts";
