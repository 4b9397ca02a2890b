import { fileError, type TextTable } from "../../../files/index.ts";
import { slug } from "../../../support/slug.ts";
import { COLUMNS } from "./columns.ts";
import type { Layout } from "./types.ts";

const POWERS_NAME = "hero-names";
const SPELLINGS = new Map([
  ["hero-name", POWERS_NAME],
  ["nemesis", "nemeses"],
]);

/** The form in which headers are compared: `Eye Colour` and `eye_color` are both `eye-color`. */
export function headerKey(header: string): string {
  const key = slug(header).replace(/-colour$/, "-color");
  return SPELLINGS.get(key) ?? key;
}

/** The row numbers that a data frame writes. */
export const isIndexColumn = (key: string): boolean => key === "" || /^unnamed-\d+(-\d+)?$/.test(key);

export const nameKey = (layout: Layout): string => (layout === "powers" ? POWERS_NAME : "name");

export function layoutOf(header: readonly string[]): Layout | undefined {
  const keys = header.map(headerKey).filter((key) => !isIndexColumn(key));
  if (keys.includes(POWERS_NAME)) return keys.length > 1 ? "powers" : undefined;
  const signs = keys.flatMap((key) => COLUMNS.get(key)?.layout ?? []);
  const unknown = keys.length - 1 - signs.length;
  if (!keys.includes("name") || signs.length < unknown) return undefined;
  return (["profiles", "information", "rivals"] as const).find((layout) => signs.includes(layout));
}

export function recognise({ file, header, headerRow: line }: TextTable): Layout {
  const layout = layoutOf(header);
  if (!layout) {
    throw fileError(file, "the header is not that of a hero file.", {
      code: "unknown-layout",
      line,
      hint: "A hero file has Name with columns such as Gender, Full name or Nemeses, or hero_names with a column for each power. Load any other table with the import command.",
    });
  }
  const keys = header.map(headerKey);
  const again = keys.findIndex((key, index) => !isIndexColumn(key) && keys.indexOf(key) < index);
  if (again >= 0) {
    const cause = `the column "${header[again]}" appears twice, so it is not clear which to read.`;
    throw fileError(file, cause, { code: "repeated-column", line, column: again + 1 });
  }
  return layout;
}
