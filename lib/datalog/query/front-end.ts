// What another dialect needs to read its text, build a `Query` with functions of its own, and run it.

export { BUILT_IN_AGGREGATES } from "./builtins/aggregates.ts";
export { asNumber, asPairs, asSequence, asString, isTruthy, wrongType } from "./builtins/arguments.ts";
export { lookUp, toMap, toSet } from "./builtins/collections.ts";
export { DATABASE } from "./builtins/database.ts";
export type { Calls, HigherOrderFunction } from "./builtins/define.ts";
export { BUILT_IN_FUNCTIONS, INVOKE, LIBRARY } from "./builtins/index.ts";
export { callAsLookup, libraryName, wrongArity } from "./builtins/invoke.ts";
export { add, multiply, subtract } from "./builtins/numbers.ts";
export { toRe2Syntax } from "./builtins/regex-syntax.ts";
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
