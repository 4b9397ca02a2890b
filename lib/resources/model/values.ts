import { attribute } from "../../datalog/host.ts";
import { datoms, type Db } from "../../datalog/index.ts";
import { type Edn, Keyword, kw, printEdn, toJson, Uuid } from "../../edn/index.ts";
import { parseInstant, shortIsoText } from "../../support/dates.ts";
import { losslessDouble } from "../../support/doubles.ts";
import { parseExactNumber } from "../../support/numbers.ts";
import { type TimeZone, UTC } from "../../support/time-zones.ts";
import { type Field, isTemporal, simpleField } from "./field.ts";

const BOOLEANS = new Map<Edn, boolean>([
  [true, true],
  [false, false],
  ["true", true],
  ["false", false],
]);

const EXPECTED = new Map<string | undefined, string>([
  ["long", "a whole number"],
  ["double", "a number"],
  ["float", "a number"],
  ["boolean", "true or false"],
  ["instant", "a date such as 1963-09 or 1963-09-01"],
  ["keyword", "a word or a phrase"],
  ["uuid", "a UUID"],
]);

/** The field whose type a client's value must have. For a reference, that is the key of its target. */
function clientField(db: Db, field: Field): Field {
  if (field.type !== "reference") return field;
  if (field.targetKey === undefined) return simpleField(field.attribute, "long");
  return simpleField(field.targetKey, attribute(db, field.targetKey)?.valueType);
}

export const expectedValue = (db: Db, field: Field): string => EXPECTED.get(clientField(db, field).valueType) ?? "text";

/**
 * Converts a value from a URL or a body to the field's type, such as "180" to 180. Undefined if that is not possible.
 */
export function coerce(db: Db, field: Field, given: Edn): Edn | undefined {
  const expected = clientField(db, field);
  switch (expected.valueType) {
    case "string":
      return typeof given === "string" ? given : undefined;
    case "long":
    case "double":
    case "float": {
      const number = typeof given === "string" ? parseExactNumber(given) : given;
      if (typeof number === "bigint" && expected.valueType !== "long") return losslessDouble(number);
      if (typeof number === "bigint") return BigInt.asIntN(64, number) === number ? number : undefined;
      if (typeof number !== "number") return undefined;
      return (expected.valueType === "long" ? Number.isSafeInteger(number) : Number.isFinite(number))
        ? number
        : undefined;
    }
    case "boolean":
      return BOOLEANS.get(given);
    case "instant":
      return given instanceof Date ? given : typeof given === "string" ? parseInstant(given) : undefined;
    case "uuid":
      return given instanceof Uuid ? given : typeof given === "string" ? Uuid.parse(given) : undefined;
    case "keyword":
      return given instanceof Keyword ? given : typeof given === "string" ? keywordFor(db, expected, given) : undefined;
    default:
      return given;
  }
}

/**
 * The keyword for a text. One that is already stored is used as it is spelt; any other is normalised in the resource's
 * style.
 */
function keywordFor(db: Db, field: Field, text: string): Keyword | undefined {
  if (text === "") return undefined;
  const literal = kw(text.replace(/^:(?=.)/, ""));
  const tidy = field.keywords.fromText(literal.text);
  return tidy !== literal && datoms(db, "avet", kw(field.attribute), literal).length > 0 ? literal : tidy;
}

/** The text that `coerce` reads back as this value, for paths and filters. */
export function valueText(field: Field, value: Edn): string {
  if (value instanceof Date && isTemporal(field)) {
    return field.type === "month" ? shortIsoText(value).replace(/(?<=^\d{4}-\d\d)-01$/, "") : shortIsoText(value);
  }
  const json = toJson(value);
  return typeof json === "object" ? printEdn(value) : String(json);
}

/** The zone that a field's values are read in. A date or a month is the same everywhere, and is stored in UTC. */
export const zoneOf = ({ type }: Field, zone: TimeZone = UTC): TimeZone => (type === "instant" ? zone : UTC);

export function valueLabel(field: Field, value: Edn): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return value instanceof Keyword ? field.keywords.label(value) : valueText(field, value);
}
