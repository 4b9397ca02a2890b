// Reads a saved query's inputs from a URL. A text becomes a value of its parameter's type, and never part of the query.

import { kindOf, type ValueType } from "../../../datalog/host.ts";
import { type Edn, EdnError, isVector, Keyword, kw, parseEdn, printEdn, toJson, Uuid } from "../../../edn/index.ts";
import { pageParameters, type PageParameters } from "../../../http/paging.ts";
import { parseQuery } from "../../../http/parameters.ts";
import { parseTimeParameter } from "../../../support/dates.ts";
import { didYouMean, ExplorerError } from "../../../support/errors.ts";
import { parseExactNumber } from "../../../support/numbers.ts";
import {
  COMMON_PARAMETERS,
  type Endpoint,
  INPUT_PREFIX,
  PAGING_PREFIX,
  pagingSpelling,
  type Parameter,
  spellingOf,
} from "./endpoint.ts";

interface ValueReader {
  /** Ends the sentence "It must be …". */
  readonly expected: string;
  read(text: string): Edn | undefined;
}

const readBoolean = (text: string): boolean | undefined =>
  text === "true" || text === "false" ? text === "true" : undefined;
const readKeyword = (text: string): Keyword | undefined => (text === "" ? undefined : kw(text.replace(/^:(?=.)/, "")));

/** A text is a number or a boolean only if that prints as the same text, so `007` stays text. */
function readUntyped(text: string): Edn {
  const number = parseExactNumber(text);
  if (number !== undefined && String(number) === text) return number;
  return readBoolean(text) ?? (/^:\S+$/.test(text) ? kw(text.slice(1)) : text);
}

function readLookupRef(text: string): Edn | undefined {
  try {
    const pair = parseEdn(text, { maxDepth: 2 });
    return isVector(pair) && pair.length === 2 && pair[0] instanceof Keyword && isPlain(pair[1]) ? pair : undefined;
  } catch (error) {
    if (error instanceof EdnError) return undefined;
    throw error;
  }
}

const isPlain = (value: Edn): boolean => Object.hasOwn(READERS, kindOf(value));

const READERS: Readonly<Record<ValueType, ValueReader>> = {
  string: { expected: "text", read: (text) => text },
  keyword: { expected: "a keyword, such as good", read: readKeyword },
  integer: {
    expected: "a whole number",
    read(text) {
      const number = parseExactNumber(text);
      return typeof number === "bigint" || Number.isInteger(number) ? number : undefined;
    },
  },
  number: { expected: "a number", read: parseExactNumber },
  boolean: { expected: "true or false", read: readBoolean },
  instant: { expected: "an ISO 8601 time or date, such as 2024-05-01", read: parseTimeParameter },
  uuid: { expected: "a UUID", read: (text) => Uuid.parse(text) },
  entity: {
    expected: 'an entity id, or a lookup ref such as [:name "Storm"]',
    read: (text) => (text.startsWith("[") ? readLookupRef(text) : readUntyped(text)),
  },
};

const readerOf = ({ type }: Parameter): ValueReader => (type ? READERS[type] : { expected: "text", read: readUntyped });

/** A value as a URL gives it. */
export function parameterValue({ type }: Parameter, value: Edn): string | number | boolean {
  const json = toJson(value);
  const keepsColon = value instanceof Keyword && type !== "keyword";
  return typeof json === "object" || keepsColon ? printEdn(value) : json;
}

/** Collects faults, so that one answer names them all. */
class ParameterReader {
  private readonly errors: { field: string; detail: string }[] = [];

  /** A default is read like a given value, as `args` in JSON has only text for a keyword or an instant. */
  read(parameter: Parameter, given: readonly string[]): Edn {
    const { many, values } = parameter;
    const texts = given.length > 0 ? given : values?.map((value) => String(parameterValue(parameter, value)));
    if (!texts) return this.refuse(parameter, "is required");
    if (!many && texts.length > 1) return this.refuse(parameter, "takes one value");
    const reader = readerOf(parameter);
    const parsed = texts.map(
      (text) => reader.read(text) ?? this.refuse(parameter, `must be ${reader.expected}, not ${JSON.stringify(text)}`),
    );
    return many ? parsed : parsed[0];
  }

  finish(subject: string, code: string): void {
    if (this.errors.length === 0) return;
    const message = this.errors.map(({ field, detail }) => `${subject} ${field} ${detail}.`).join(" ");
    throw new ExplorerError(message, { code, data: { errors: this.errors } });
  }

  private refuse(parameter: Parameter, detail: string): null {
    this.errors.push({ field: spellingOf(parameter), detail });
    return null;
  }
}

export function checkDefaults({ parameters }: Endpoint): void {
  const reader = new ParameterReader();
  for (const parameter of parameters) if (parameter.values) reader.read(parameter, []);
  reader.finish("The default of", "invalid-saved-query");
}

/** The query's inputs and the page that a request asks for. */
export function readRequest(endpoint: Endpoint, search: URLSearchParams): { inputs: Edn[]; paging: PageParameters } {
  const inputNames = (parameter: Parameter): string[] => [spellingOf(parameter), INPUT_PREFIX + parameter.name];
  const pagingNames = (name: string): string[] => [pagingSpelling(endpoint, name), PAGING_PREFIX + name];
  const textsOf = (names: string[]): string[] => [...new Set(names)].flatMap((name) => search.getAll(name));
  const pageNames = Object.keys(pageParameters.shape);
  const known = [...endpoint.parameters.flatMap(inputNames), ...pageNames.flatMap(pagingNames), ...COMMON_PARAMETERS];
  for (const name of search.keys()) if (!known.includes(name)) throw unknownParameter(endpoint, name);

  const reader = new ParameterReader();
  const inputs = endpoint.inputs.map((input) => {
    if (input.form === "fixed") return input.value;
    const values = input.parameters.map((parameter) => reader.read(parameter, textsOf(inputNames(parameter))));
    return input.form === "tuple" ? values : values[0];
  });
  reader.finish("The parameter", "invalid-parameter");
  const paging = pageNames.flatMap((name) => textsOf(pagingNames(name)).map((text) => [name, text]));
  return { inputs, paging: parseQuery(pageParameters, new URLSearchParams(paging)) };
}

function unknownParameter({ name: query, parameters }: Endpoint, name: string): ExplorerError {
  const names = parameters.map(spellingOf);
  return new ExplorerError(`The query ${query} has no parameter ${JSON.stringify(name)}.`, {
    code: "invalid-parameter",
    hint: didYouMean(name, names) ?? (names.length > 0 ? `Its parameters are ${names.join(", ")}.` : "It takes none."),
    data: { errors: [{ field: name, detail: "does not exist" }] },
  });
}
