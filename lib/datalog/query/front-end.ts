// What another dialect needs to read its text, build a `Query` with functions of its own, and run it.

export { BUILT_IN_AGGREGATES } from "./builtins/aggregates.ts";
export { asInteger, asItems, asNumber, asString, badArgument, isTruthy, wrongType } from "./builtins/arguments.ts";
export { DATABASE } from "./builtins/database.ts";
export { BUILT_IN_FUNCTIONS } from "./builtins/index.ts";
export { ITEM_BYTES, measure } from "./builtins/size.ts";
export { prepareQuery } from "./check/prepare.ts";
export { bindingVariables, clauseVariables, distinctVariables } from "./check/variables.ts";
export { queryError, quote } from "./diagnostics.ts";
export { runPreparedAsync } from "./execute.ts";
export { Budget } from "./limits.ts";
export { KEY_MAKERS } from "./parse/find.ts";
export { SyntaxNode } from "./parse/syntax-node.ts";
export { checkArity } from "./parse/function-resolver.ts";
export type * from "./tree.ts";
export type { Aggregate } from "./types.ts";
