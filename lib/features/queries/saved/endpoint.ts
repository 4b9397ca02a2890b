// Works out the route that a saved query makes.
//
//   [:find ?shop (sum ?amount) :in $ % ?tier [?region ...] :where …]       args: [RULES "gold" ["north"]]
//
//   inputs    %              fixed, as rules are no plain value
//             ?tier          the parameter tier, a string, "gold" unless given
//             [?region ...]  the parameter region, which may be repeated
//   columns   shop, sum:amount

import { type ColumnSignature, type Signature, signatureOf, type ValueType } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import { type Edn, isSet, parseEdn, sequenceItems } from "../../../edn/index.ts";
import { basisParameters } from "../../../http/parameters.ts";
import type { Services } from "../../../http/services.ts";
import { textFunctionsOf } from "../../../search/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import type { SavedQuery } from "./stored.ts";

export interface Parameter {
  /** The variable's name without its question mark. */
  readonly name: string;
  /** Undefined if the query does not show one. */
  readonly type: ValueType | undefined;
  readonly many: boolean;
  /** Its default. There is one value, unless it takes many. */
  readonly values: readonly Edn[] | undefined;
}

/** How the value of an item of `:in` comes about. */
export type EndpointInput =
  | { readonly form: "fixed"; readonly value: Edn }
  | { readonly form: "scalar" | "collection" | "tuple"; readonly parameters: readonly Parameter[] };

export interface Endpoint extends SavedQuery {
  readonly inputs: readonly EndpointInput[];
  readonly parameters: readonly Parameter[];
  readonly columns: readonly { readonly name: string; readonly types: ColumnSignature["types"] }[];
  readonly isOrdered: boolean;
}

export const INPUT_PREFIX = "where.";
export const PAGING_PREFIX = "with.";
export const COMMON_PARAMETERS = ["format", ...Object.keys(basisParameters.shape)];

/** An input's name in a URL. It needs the prefix only if every read has a parameter of that name. */
export const spellingOf = ({ name }: Parameter): string =>
  COMMON_PARAMETERS.includes(name) || name.startsWith(INPUT_PREFIX) || name.startsWith(PAGING_PREFIX)
    ? INPUT_PREFIX + name
    : name;

/** The name of `limit` or `offset` in a URL. An input of that name keeps it. */
export const pagingSpelling = ({ parameters }: Endpoint, name: string): string =>
  parameters.some((parameter) => parameter.name === name) ? PAGING_PREFIX + name : name;

const invalidQuery = (message: string, hint: string): ExplorerError =>
  new ExplorerError(message, { code: "invalid-saved-query", hint });

/** Throws if the query has an error, or an input that can be neither a parameter nor fixed. */
export function endpointOf(saved: SavedQuery, db: Db, { store, settings }: Services): Endpoint {
  const maxDepth = settings.MAX_NESTING;
  const args = saved.args === undefined ? undefined : sequenceItems(parseEdn(saved.args, { maxDepth }));
  if (saved.args !== undefined && !args) throw invalidQuery("The field args must be a vector.", 'Such as ["gold"].');
  const signature = signatureOf(saved.query, args, { db, maxDepth, functions: textFunctionsOf(store) });
  const inputs = signature.inputs.map((input, at) => inputOf(input, args?.at(at) ?? undefined));
  return {
    ...saved,
    inputs,
    parameters: inputs.flatMap((input) => (input.form === "fixed" ? [] : input.parameters)),
    columns: namedColumns(signature.columns),
    isOrdered: signature.isOrdered,
  };
}

/** Like `endpointOf`, but gives the error back. A raw transaction can store a query that was never checked. */
export function endpointOrError(saved: SavedQuery, db: Db, services: Services): Endpoint | ExplorerError {
  try {
    return endpointOf(saved, db, services);
  } catch (error) {
    if (error instanceof ExplorerError) return error;
    throw error;
  }
}

const bare = (variable: string): string => variable.replace(/^\?/, "");

function inputOf(input: Signature["inputs"][number], given: Edn | undefined): EndpointInput {
  if (input.form === "opaque") {
    if (given !== undefined) return { form: "fixed", value: given };
    throw invalidQuery(
      `The input ${input.text} takes no plain value, so it cannot be a parameter.`,
      "Give its value in args, or write it into the query.",
    );
  }
  const { form, text, variables } = input;
  const items = form === "scalar" ? [given] : isSet(given) ? [...given] : sequenceItems(given);
  if (given !== undefined && (!items || (form === "tuple" && items.length < variables.length))) {
    throw invalidQuery(`The value for ${text} in args does not have its shape.`, "Give a vector of values.");
  }
  const parameters = variables.map(({ name, type }, at): Parameter => {
    const many = form === "collection";
    const values = (many ? items : items?.slice(at, at + 1))?.filter((value) => value !== undefined && value !== null);
    return { name: bare(name), type, many, values: many || values?.length ? values : undefined };
  });
  return { form, parameters };
}

/** `?amount` gives `amount`, and `(sum ?amount)` gives `sum:amount`, as an aggregate over REST does. */
function namedColumns(columns: readonly ColumnSignature[]): Endpoint["columns"] {
  const taken = new Set<string>();
  return columns.map(({ key, variable, aggregate, types }) => {
    const wanted = key ?? (aggregate === undefined ? bare(variable) : `${aggregate}:${bare(variable)}`);
    let name = wanted;
    for (let n = 2; taken.has(name); n++) name = `${wanted}-${n}`;
    taken.add(name);
    return { name, types };
  });
}
