import { MEGABYTE, type Settings } from "../support/settings.ts";
import type { CsvLimits } from "./csv/types.ts";

export function csvLimits({ MAX_CSV_MB, MAX_CELL_KB }: Settings): CsvLimits {
  return { maxFileBytes: MAX_CSV_MB * MEGABYTE, maxCellBytes: MAX_CELL_KB * 1024 };
}
