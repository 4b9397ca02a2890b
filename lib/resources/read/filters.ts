import type { Db } from "../../datalog/index.ts";
import type { Edn } from "../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { parseNumber } from "../../support/numbers.ts";
import { comparable, fieldNamed, type Resource } from "../model/catalog.ts";
import { type Field, isNumeric, isTemporal } from "../model/field.ts";
import { type FilterText, type Operator, OPERATORS, parseFilterText, printFilterText } from "../model/filter-syntax.ts";
import { histogramParameters, listParameters } from "../model/shapes.ts";
import { coerce, expectedValue } from "../model/values.ts";

export interface Filter {
  readonly field: Field;
  readonly operator: Operator;
  readonly operands: readonly Edn[];
}

const FIELD_PREFIX = "where.";
const COMMON_PARAMETERS = ["format", "tx-id", "tx-time", "valid-time"];
const RESERVED = new Set([
  ...COMMON_PARAMETERS,
  ...Object.keys({ ...listParameters.shape, ...histogramParameters.shape }),
]);

/** The query parameter that filters by a field: its name, or `where.limit` for a field named like another parameter. */
export const parameterOf = ({ name }: Field): string => (RESERVED.has(name) ? FIELD_PREFIX + name : name);

export function filterString(field: Field, ...filters: readonly FilterText[]): string {
  const pairs = filters.map((filter) => [parameterOf(field), printFilterText(filter)]);
  // Colons and slashes are legal in a query string, and read better unescaped.
  return new URLSearchParams(pairs).toString().replace(/%3A|%2F/g, decodeURIComponent);
}

/**
 * Parses every parameter as a filter, except the common ones and those in `own`. An empty value, as a form sends, is
 * ignored.
 */
export function parseFilters(
  db: Db,
  resource: Resource,
  parameters: Iterable<readonly [string, string]>,
  own: readonly string[],
): Filter[] {
  const reserved = [...own, ...COMMON_PARAMETERS];
  return [...parameters].flatMap(([name, text]) => {
    if (reserved.includes(name)) return [];
    const field = fieldNamed(
      resource,
      name.startsWith(FIELD_PREFIX) ? name.slice(FIELD_PREFIX.length) : name,
      reserved,
    );
    return text === "" ? [] : parseFilter(db, field, text);
  });
}

function parseFilter(db: Db, field: Field, text: string): Filter {
  const { operator, operands } = parseFilterText(text);
  const refuse = (expected: string, operand: string): never => {
    const prefix = operator === "eq" ? /^[a-z]+(?=:)/i.exec(operand)?.[0] : undefined;
    throw new ExplorerError(`The filter on ${field.name} needs ${expected}, not ${JSON.stringify(operand)}.`, {
      code: "invalid-filter",
      hint: prefix && `${didYouMean(prefix, OPERATORS) ?? ""} The operators are ${OPERATORS.join(", ")}.`.trim(),
      data: { field: field.name },
    });
  };
  if (operator === "missing") {
    const [wanted] = operands;
    if (!["", "true", "false"].includes(wanted)) refuse("missing:true or missing:false", text);
    return { field, operator, operands: [wanted !== "false"] };
  }
  comparable(field);
  if (operator === "contains") {
    if (isTemporal(field)) refuse("a comparison, such as ge:1963-09", text);
    return { field, operator, operands };
  }
  // A whole-numbered field may well be compared with a fraction.
  const read = (operand: string): Edn | undefined =>
    isNumeric(field) ? parseNumber(operand) : coerce(db, field, operand);
  return {
    field,
    operator,
    operands: operands.map((operand) => read(operand) ?? refuse(expectedValue(db, field), operand)),
  };
}
