import { DatalogError } from "./errors.ts";

export function nestingLimit(what: string, maxDepth: number): DatalogError {
  return new DatalogError(`${what} nests more than ${maxDepth} deep (the MAX_NESTING limit).`, {
    code: "nesting-limit",
    kind: "limit",
  });
}
