import { didYouMean } from "../../support/errors.ts";
import type { Reading } from "../reading.ts";
import { fileError } from "../types.ts";

const MOST_NAMED = 20;

const listed = (names: readonly string[]): string =>
  names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ", …" : "");

/** The sheet that the user asked for by its name or number or, if none, `usual`: the sheets to try in order. */
export function chooseSheet({ file, options }: Reading, sheets: readonly string[], usual = sheets): readonly string[] {
  const wanted = options.sheet;
  if (wanted === undefined) return usual;
  const byName =
    sheets.find((name) => name === wanted) ?? sheets.find((name) => name.toLowerCase() === wanted.toLowerCase());
  const found = byName ?? (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined);
  if (found !== undefined) return [found];
  const hint = `${didYouMean(wanted, sheets) ?? ""} Its sheets are ${listed(sheets)}.`.trim();
  throw fileError(file.name, `there is no sheet called ${wanted}.`, { code: "unknown-sheet", hint });
}

/** Reports that a sheet was chosen for the user. */
export function otherSheets(reading: Reading, chosen: string, sheets: readonly string[]): void {
  const others = sheets.filter((name) => name !== chosen);
  if (reading.options.sheet !== undefined || others.length === 0) return;
  reading.assume(1, `The rows are read from ${chosen}. The option sheet can choose another: ${listed(others)}.`);
}
