// What another dialect needs to build a `Query` and run it.
export { BUILT_IN_AGGREGATES } from "./builtins/aggregates.ts";
export { BUILT_IN_FUNCTIONS } from "./builtins/index.ts";
export { prepareQuery } from "./check/prepare.ts";
export type { Program } from "./check/program.ts";
export { queryError } from "./diagnostics.ts";
export { runPrepared, runPreparedAsync } from "./execute.ts";
export type * from "./tree.ts";
export type * from "./types.ts";
