/**
 * Parses XTDB's pull patterns, which are written in EQL.
 *
 *   pattern = [(* | item)*] | union
 *   item    = attribute | {attribute join} | (item options)
 *   join    = pattern | integer | ...          a number or `...` repeats the enclosing pattern
 *   union   = {(key pattern)*}
 *
 * In a join, the attribute may have options too: `{(:_boss {:limit 2}) [:name]}`.
 */
import type { SyntaxNode } from "../../../datalog/query/front-end.ts";
import { type Edn, type EdnRecord, getField, isMap, isRecord, kw } from "../../../edn/index.ts";

export interface PullItem {
  readonly attribute: string;
  /** `:as`, or else the attribute as it was written. */
  readonly key: Edn;
  /** `:default`, `:limit`, `:into` and `:cardinality`. */
  readonly options: EdnRecord;
  /** What to pull of the entities referred to. A number repeats the pattern around it, so many times. */
  readonly join?: PullPattern | number;
}

export interface PullPattern {
  readonly wildcard: boolean;
  readonly selections: readonly PullItem[];
  /** The branches of a union. `Puller.union` says how one is chosen. */
  readonly unions: readonly (readonly [key: Edn, pattern: PullPattern])[];
}

export function parsePullPattern(node: SyntaxNode): PullPattern {
  if (isMap(node.value)) {
    const unions = pairs(node).map(([key, inner]) => [key.value, parsePullPattern(inner)] as const);
    return { wildcard: false, selections: [], unions };
  }
  if (!node.isSequence) throw node.expected("a pull pattern such as [:name] or [*]");
  const items = node.children.filter((item) => item.symbol !== "*");
  return {
    wildcard: items.length < node.children.length,
    selections: items.flatMap((item) => select(item, {})),
    unions: [],
  };
}

function select(node: SyntaxNode, options: EdnRecord, join?: PullItem["join"]): PullItem[] {
  if (node.isSequence) {
    const [inner, given, extra] = node.children;
    if (!given || extra || !isRecord(given.value))
      throw node.expected("an attribute with options, as (:name {:as :n})");
    const limit = getField(given.value, "limit") ?? 0;
    if (!Number.isSafeInteger(limit) || Number(limit) < 0) throw given.expected("a :limit of 0 or more");
    return select(inner, { ...options, ...given.value }, join);
  }
  if (isMap(node.value) && join === undefined)
    return pairs(node).flatMap(([key, inner]) => select(key, options, parseJoin(inner)));
  const attribute = attributeOf(node);
  return [{ attribute, key: getField(options, "as") ?? kw(attribute), options, join }];
}

function parseJoin(node: SyntaxNode): PullPattern | number {
  if (node.symbol === "...") return Infinity;
  return typeof node.value === "number" ? node.value : parsePullPattern(node);
}

function attributeOf(node: SyntaxNode): string {
  if (node.keyword === undefined) throw node.expected("an attribute, as a keyword");
  return node.keyword;
}

function pairs({ children }: SyntaxNode): [SyntaxNode, SyntaxNode][] {
  return children.flatMap((key, at): [SyntaxNode, SyntaxNode][] => (at % 2 ? [] : [[key, children[at + 1]]]));
}
