// Parses and prints the value of a filter parameter, as in `?height=ge:180`. Pages use it too, so it imports nothing.
//
//   filter   = "in:" list | operator ":" text | text        text alone means eq
//   operator = "eq" | "ne" | "lt" | "le" | "lte" | "gt" | "ge" | "gte" | "contains" | "missing" | "during"
//   list     = item {"," item}                              in an item, \, is a comma and \\ a backslash

export const OPERATORS = [
  "eq",
  "ne",
  "lt",
  "le",
  "lte",
  "gt",
  "ge",
  "gte",
  "in",
  "contains",
  "missing",
  "during",
] as const;

export type Operator = Exclude<(typeof OPERATORS)[number], "lte" | "gte">;

export interface FilterText {
  readonly operator: Operator;
  /** One, unless the operator is `in`. */
  readonly operands: readonly string[];
}

/** Text that starts with no known operator is a value to equal, so `http://…` and `12:30` need no escape. */
export function parseFilterText(text: string): FilterText {
  const written = OPERATORS.find((name) => text.startsWith(`${name}:`));
  if (written === undefined) return { operator: "eq", operands: [text] };
  const rest = text.slice(written.length + 1);
  const operator = written === "lte" ? "le" : written === "gte" ? "ge" : written;
  return { operator, operands: operator === "in" ? splitList(rest) : [rest] };
}

export function printFilterText({ operator, operands }: FilterText): string {
  if (operator === "in") return `in:${joinList(operands)}`;
  const [operand = ""] = operands;
  return operator === "eq" && operand !== "" && !operand.includes(":") ? operand : `${operator}:${operand}`;
}

/** Splits at commas. `\,` is a comma and `\\` a backslash. */
export function splitList(text: string): string[] {
  const items = text.match(/(?:\\[\\,]|[^,])+/gs) ?? [];
  return items.map((item) => item.replace(/\\([\\,])/g, "$1"));
}

/** The distinct names in a parameter that lists them with commas. */
export const termList = (text = ""): string[] => [...new Set(splitList(text).map((term) => term.trim()))];

export function joinList(items: readonly string[]): string {
  return items.map((item) => item.replace(/[\\,]/g, "\\$&")).join(",");
}
