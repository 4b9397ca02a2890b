export { bytesAt, sha256, sha256OfFile } from "./input/bytes.ts";
export { tablePathsAt } from "./input/folders.ts";
export { Inputs, withInputs } from "./input/inputs.ts";
export { unpack } from "./input/unpack.ts";
export { Pacer } from "./pacer.ts";
export { readTable } from "./read.ts";
export { textRows, type TextTable } from "./table/text-table.ts";
export { type FileLimits, fileError, type FormatOptions, type InputFile, type ReadOptions, type Row } from "./types.ts";
