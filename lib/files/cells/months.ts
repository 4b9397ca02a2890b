const NAMES = "january february march april may june july august september october november december".split(" ");

const MONTHS = new Map([
  ...NAMES.flatMap((name, index) => [name, name.slice(0, 3)].map((form) => [form, index + 1] as const)),
  ["sept", 9],
]);

/** From 1 to 12, for an English month's name or its abbreviation. */
export const monthNumber = (name: string): number | undefined => MONTHS.get(name.toLowerCase().replace(/\.$/, ""));

/** The source of a pattern that matches what `monthNumber` reads. */
export const MONTH_PATTERN = `(?:${[...MONTHS.keys()].join("|")})\\b\\.?`;
