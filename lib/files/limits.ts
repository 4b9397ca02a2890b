import { MEGABYTE, readSettings, type Settings } from "../support/settings.ts";
import { fileError, type FileLimits } from "./types.ts";

export function csvLimits({ MAX_CSV_MB, MAX_CELL_KB }: Settings): FileLimits {
  return { maxFileBytes: MAX_CSV_MB * MEGABYTE, maxCellBytes: MAX_CELL_KB * 1024 };
}

export const DEFAULT_LIMITS = csvLimits(readSettings({}));

/** A reader holds a row whole until it ends, so a row may be only this many times the size of the largest cell. */
const CELLS_IN_LONGEST_ROW = 32;

export const maxRowLength = ({ maxCellBytes }: FileLimits): number =>
  Math.min(maxCellBytes * CELLS_IN_LONGEST_ROW, 256 * MEGABYTE);

export function rowTooLong(file: string, line: number | undefined, limits: FileLimits): Error {
  const cause = `a row is longer than the limit of ${maxRowLength(limits) / 1024} KB (${CELLS_IN_LONGEST_ROW} times MAX_CELL_KB).`;
  return fileError(file, cause, { code: "cell-too-large", kind: "too-large", line });
}

export function checkFileSize(file: string, bytes: number, { maxFileBytes }: FileLimits, isUnpacked = false): void {
  if (bytes <= maxFileBytes) return;
  const cause = `${isUnpacked ? "unpacked, " : ""}the file is larger than the limit of ${maxFileBytes / MEGABYTE} MB (MAX_CSV_MB).`;
  throw fileError(file, cause, { code: "file-too-large", kind: "too-large" });
}

export const isCellTooLarge = (text: string, { maxCellBytes }: FileLimits): boolean =>
  text.length * 3 > maxCellBytes && Buffer.byteLength(text) > maxCellBytes;
