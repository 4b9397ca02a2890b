export { readBoolean } from "./booleans.ts";
export { readCsvFile, sha256 } from "./files.ts";
export { type DecimalMark, detectDecimalMark, markOf, plainNumber, readNumber } from "./numbers.ts";
export { readTable } from "./read.ts";
export * from "./types.ts";
export { MONTH_PATTERN, monthNumber } from "./months.ts";
