export { frozenCopy } from "./copy.ts";
export { canonicalEdn, ednEqual } from "./equality.ts";
export { type Json, jsonKey, toJson } from "./json.ts";
export { type EdnMap, getField, mapEntries, mapGet, mapOf, ownKey, setField, setOf } from "./maps.ts";
export { printEdn, printTag } from "./printer.ts";
export { type Form, parseEdn, parseForm, type ReadOptions } from "./reader.ts";
export { clip, DEFAULT_MAX_DEPTH, EdnError, positionAt, REGEX_TAG } from "./syntax.ts";
export * from "./values.ts";
