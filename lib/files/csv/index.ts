export { readCsvFile, sha256 } from "./files.ts";
export { readTable } from "./read.ts";
export * from "./types.ts";
