import type { Db } from "../../datalog/index.ts";
import type { Edn } from "../../edn/index.ts";
import { parsePeriod, parseTime, yearOf } from "../../stats/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { parseExactNumber } from "../../support/numbers.ts";
import type { TimeZone } from "../../support/time-zones.ts";
import { comparable, fieldNamed, findField, type Resource } from "../model/catalog.ts";
import { type Field, isNumeric, isTemporal, mayHoldYears } from "../model/field.ts";
import { type FilterText, type Operator, OPERATORS, parseFilterText, printFilterText } from "../model/filter-syntax.ts";
import { histogramParameters, listParameters, YIELDING_PARAMETERS } from "../model/shapes.ts";
import { coerce, expectedValue, zoneOf } from "../model/values.ts";

export interface Filter {
  readonly field: Field;
  /** `during` is read as its two bounds. */
  readonly operator: Exclude<Operator, "during">;
  readonly operands: readonly Edn[];
}

const FIELD_PREFIX = "where.";
const PARAMETER_PREFIX = "with.";
const COMMON_PARAMETERS = ["format", "tx-id", "tx-time", "valid-time"];
const RESERVED = new Set([
  ...COMMON_PARAMETERS,
  ...Object.keys({ ...listParameters.shape, ...histogramParameters.shape }).filter(
    (name) => !YIELDING_PARAMETERS.includes(name),
  ),
]);

/** The query parameter that filters by a field: its name, or `where.limit` for a field named like another parameter. */
export const parameterOf = ({ name }: Field): string => (RESERVED.has(name) ? FIELD_PREFIX + name : name);

/** The name of a route's own parameter on this resource: `expand`, or `with.expand` if a field is named `expand`. */
export const ownParameter = (resource: Resource, name: string): string =>
  YIELDING_PARAMETERS.includes(name) && findField(resource, name) ? PARAMETER_PREFIX + name : name;

/** The values of one of `YIELDING_PARAMETERS`, which may always be written with its prefix. */
export function yieldingParameter(resource: Resource, parameters: URLSearchParams, name: string): string[] {
  const spellings = new Set([ownParameter(resource, name), PARAMETER_PREFIX + name]);
  return [...spellings].flatMap((spelling) => parameters.getAll(spelling)).filter((text) => text !== "");
}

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
  zone: TimeZone,
): Filter[] {
  const prefixed = own.filter((name) => YIELDING_PARAMETERS.includes(name)).map((name) => PARAMETER_PREFIX + name);
  const reserved = [...own.map((name) => ownParameter(resource, name)), ...prefixed, ...COMMON_PARAMETERS];
  return [...parameters].flatMap(([name, text]) => {
    if (reserved.includes(name)) return [];
    const field = fieldNamed(resource, filteredName(name), reserved);
    return text === "" ? [] : parseFilter(db, field, text, zoneOf(field, zone));
  });
}

/** `where.region` and `where[region]` filter by `region`. The second is how OpenAPI writes an object in a URL. */
const filteredName = (parameter: string): string => parameter.replace(/^where(?:\.(.*)|\[(.*)\])$/s, "$1$2");

function parseFilter(db: Db, field: Field, text: string, zone: TimeZone): Filter | Filter[] {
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
  if (operator === "during") {
    // Any other field may hold this very text.
    if (!isTemporal(field) && !mayHoldYears(field)) return parseFilter(db, field, `eq:${text}`, zone);
    const expected = isTemporal(field)
      ? "a period such as 2024, 2024-Q1, 2024-02, 2024-W05 or 2024-02-29"
      : "a year or a decade";
    return boundsOf(field, operands[0], zone) ?? refuse(expected, operands[0]);
  }
  const read = (operand: string): Edn | undefined => {
    // A whole-numbered field may well be compared with a fraction.
    if (isNumeric(field)) return coerce(db, field, operand) ?? parseExactNumber(operand);
    const time = field.type === "instant" ? parseTime(operand, zone) : undefined;
    return time === undefined ? coerce(db, field, operand) : new Date(time);
  };
  return {
    field,
    operator,
    operands: operands.map((operand) => read(operand) ?? refuse(expectedValue(db, field), operand)),
  };
}

function boundsOf(field: Field, text: string, zone: TimeZone): Filter[] | undefined {
  const period = parsePeriod(text, zone);
  if (!period || (!isTemporal(field) && period.interval !== "year" && period.interval !== "decade")) return undefined;
  const edge = (time: number): Edn => (isTemporal(field) ? new Date(time) : yearOf(time));
  return [
    { field, operator: "ge", operands: [edge(period.from)] },
    { field, operator: "lt", operands: [edge(period.to)] },
  ];
}
