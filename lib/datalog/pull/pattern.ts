// Parses a pull pattern and checks it against a schema. Brackets and parentheses below are literal.
//
//   pattern   = [element*]
//   element   = * | spec | {spec nested, …}
//   nested    = pattern | positive-integer | ...      the last two repeat the enclosing pattern
//   spec      = attribute | [spec option*] | (limit spec count) | (default spec value)
//   option    = :as key | :limit count | :default value | :xform function
//   attribute = :name | :_name                        the second follows references backwards
//   count     = positive-integer | nil
//
// Lists and vectors are interchangeable, and a string may stand for a keyword.

import {
  DEFAULT_MAX_DEPTH,
  type Edn,
  isMap,
  isRecord,
  Keyword,
  kw,
  mapEntries,
  sequenceItems,
  Sym,
} from "../../edn/index.ts";
import { didYouMean } from "../../support/errors.ts";
import { DatalogError, nestingLimit, show } from "../errors.ts";
import { attributeName } from "../resolve.ts";
import { forwardName } from "../schema/attribute.ts";
import type { Schema } from "../schema/schema.ts";

/** A checked pull pattern. It holds for every database value with the schema that it was compiled for. */
export interface PullPattern {
  readonly wildcard: boolean;
  readonly specs: readonly PullSpec[];
  /** Whether every result key is a keyword, so that the result is a plain object. */
  readonly keywordKeys: boolean;
}

export type Transform = (value: Edn) => Edn | undefined;

export interface PullSpec {
  /** The attribute that is read, forwards or in `reverse`. */
  readonly name: string;
  readonly reverse: boolean;
  readonly key: Edn;
  readonly isRef: boolean;
  readonly isComponent: boolean;
  /** Undefined for an undeclared attribute, which gives a list only where it holds several values. */
  readonly many: boolean | undefined;
  readonly limit: number;
  readonly fallback: Edn | undefined;
  readonly transform: Transform | undefined;
  /** What to pull from the entities referred to: a pattern, or the enclosing one again at most this many times. */
  readonly nested: PullPattern | number | undefined;
}

interface PatternOptions {
  readonly maxDepth?: number;
  /** Finds the function that `:xform` names by a symbol. */
  readonly findFunction?: (name: string) => Transform | undefined;
}

const DEFAULT_LIMIT = 1000;
const OPTIONS = [":as", ":limit", ":default", ":xform"];

/** Throws a `DatalogError` whose `form` is the part at fault. */
export function compilePull(schema: Schema, pattern: unknown, options: PatternOptions = {}): PullPattern {
  return new PatternCompiler(schema, options).pattern(pattern, 1);
}

/** How a wildcard, or the bare name, pulls an attribute. */
export function plainSpec(schema: Schema, name: string, reverse = false, key: Edn = kw(name)): PullSpec {
  const attribute = schema.get(name);
  const isComponent = attribute?.isComponent ?? false;
  return {
    name,
    reverse,
    key,
    isRef: attribute?.valueType === "ref",
    isComponent,
    many: reverse ? !isComponent : attribute?.many,
    limit: DEFAULT_LIMIT,
    fallback: undefined,
    transform: undefined,
    nested: undefined,
  };
}

function badPattern(message: string, form: unknown, hint?: string): DatalogError {
  return new DatalogError(message, { code: "bad-pull-pattern", form, hint });
}

/** The text of a symbol, keyword or string: `*`, `...`, `limit` and `default` may be spelt in all three ways. */
function wordOf(form: unknown): string | undefined {
  return form instanceof Sym ? form.text : attributeName(form);
}

class PatternCompiler {
  private readonly schema: Schema;
  private readonly options: PatternOptions;

  constructor(schema: Schema, options: PatternOptions) {
    this.schema = schema;
    this.options = options;
  }

  pattern(form: unknown, depth: number): PullPattern {
    const { maxDepth = DEFAULT_MAX_DEPTH } = this.options;
    if (depth > maxDepth) throw nestingLimit("The pull pattern", maxDepth);
    const elements = sequenceItems(form);
    if (!elements) throw badPattern(`${show(form)} is not a pull pattern.`, form, "Write a vector, such as [:name].");
    const specs: PullSpec[] = [];
    let wildcard = false;
    for (const element of elements) {
      if (wordOf(element) === "*") wildcard = true;
      else if (!isMap(element)) specs.push(this.spec(element));
      else {
        const joins = isRecord(element) ? Object.entries(element) : mapEntries(element);
        for (const [key, nested] of joins) specs.push(this.join(key, nested, depth));
      }
    }
    return { wildcard, specs, keywordKeys: specs.every(({ key }) => key instanceof Keyword) };
  }

  private join(key: Edn, nested: Edn, depth: number): PullSpec {
    const spec = this.spec(key);
    if (!spec.isRef) throw this.notRef(spec.name, "take a nested pattern", kw(spec.name));
    if (wordOf(nested) === "...") return { ...spec, nested: Infinity };
    if (typeof nested !== "number") return { ...spec, nested: this.pattern(nested, depth + 1) };
    if (Number.isInteger(nested) && nested > 0) return { ...spec, nested };
    throw badPattern(`A recursion limit is a positive whole number or ..., not ${nested}.`, nested);
  }

  private spec(form: Edn): PullSpec {
    const name = attributeName(form);
    if (name !== undefined) return this.named(name, form);
    const [head, ...rest] = sequenceItems(form) ?? [];
    if (head === undefined || (sequenceItems(head) && rest.length === 0)) {
      throw badPattern(`${show(form)} is not an attribute.`, form, "Write a keyword, such as :name, or * for all.");
    }
    const word = head instanceof Keyword ? undefined : wordOf(head);
    const isPrefixForm = (word === "limit" || word === "default") && !OPTIONS.includes(`:${wordOf(rest[0])}`);
    if (isPrefixForm && rest.length === 2) return this.withOption(this.spec(rest[0]), kw(word), rest[1]);
    if (rest.length % 2) throw badPattern(`An option in ${show(form)} has no value.`, form);
    let spec = this.spec(head);
    for (let at = 0; at < rest.length; at += 2) spec = this.withOption(spec, rest[at], rest[at + 1]);
    return spec;
  }

  private named(name: string, form: Edn): PullSpec {
    const forward = this.schema.get(name) ? undefined : forwardName(name);
    if (forward === undefined) return plainSpec(this.schema, name);
    if (!this.schema.isRef(forward)) throw this.notRef(forward, "be read in reverse", form);
    return plainSpec(this.schema, forward, true, kw(name));
  }

  private withOption(spec: PullSpec, option: Edn, value: Edn): PullSpec {
    switch (attributeName(option)) {
      case "as":
        return { ...spec, key: value };
      case "default":
        return { ...spec, fallback: value ?? undefined };
      case "limit":
        return { ...spec, limit: this.limit(spec, value) };
      case "xform":
        return { ...spec, transform: this.transform(value) };
      default: {
        const hint = didYouMean(show(option), OPTIONS) ?? `The options are ${OPTIONS.join(", ")}.`;
        throw badPattern(`${show(option)} is not a pull option.`, option, hint);
      }
    }
  }

  private limit(spec: PullSpec, value: Edn): number {
    if (!spec.reverse && !spec.many && (spec.many === false || !this.mayHoldDocuments())) {
      throw badPattern(`:${spec.name} holds one value, so it takes no limit.`, kw(spec.name));
    }
    if (value === null) return Infinity;
    if (typeof value === "number" && Number.isInteger(value) && value > 0) return value;
    throw badPattern(`A limit is a positive whole number or nil, not ${show(value)}.`, value);
  }

  /**
   * Whether an undeclared attribute may hold many values. Documents allow that, and their databases have no initial
   * schema.
   */
  private mayHoldDocuments(): boolean {
    return this.schema.initial.length === 0;
  }

  private transform(form: unknown): Transform {
    if (typeof form === "function") return form as Transform;
    const found = form instanceof Sym ? this.options.findFunction?.(form.text) : undefined;
    if (found) return found;
    throw new DatalogError(`:xform needs a function, and ${show(form)} is not one.`, {
      code: "unknown-function",
      form,
    });
  }

  private notRef(name: string, action: string, form: Edn): DatalogError {
    const refs = this.schema.attributes.filter(({ valueType }) => valueType === "ref").map((ref) => `:${ref.name}`);
    const hint = didYouMean(`:${name}`, refs) ?? "Only an attribute of :db.type/ref can.";
    return new DatalogError(`:${name} is not a reference, so it cannot ${action}.`, { code: "not-a-ref", hint, form });
  }
}
