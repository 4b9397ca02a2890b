import { type CallContext, compareValues, Db, type QueryFunction, show } from "../datalog/host.ts";
import { type Edn, getField, isRecord, Keyword, sequenceItems, toJson } from "../edn/index.ts";
import { ExplorerError } from "../support/errors.ts";
import { matchClauses, matchTerm, type Scores } from "./lucene-match.ts";
import { type Clause, parseLucene, type Term } from "./lucene-syntax.ts";
import type { TextIndex } from "./text-index.ts";

type SearchFunction = (db: Db, args: readonly Edn[], context: CallContext) => Edn[][];

const BYTES_A_ROW = 32;

/** The search functions of both query dialects. Each returns a relation whose last column is the score, best first. */
export function searchFunctions(texts: TextIndex): Readonly<Record<string, QueryFunction>> {
  /** `[entity, text, score]` for each text of the attribute that matches on its own. */
  function searchAttribute(db: Db, attribute: string, clauses: readonly Clause[], context: CallContext): Edn[][] {
    context.spend(db.index(attribute)?.size ?? 0);
    const strings = texts.strings(db, attribute, context);
    if (!strings) return [];
    const scores = matchClauses(clauses, (term, tilde, field = attribute) =>
      field === attribute || field === "*"
        ? matchTerm(strings.index, term, tilde, spender(context))
        : new Map<string, number>(),
    );
    return [...scores].flatMap(([text, score]) =>
      strings.entities(text).map((id) => [db.values.decode(id), text, score]),
    );
  }

  const textSearch: SearchFunction = (db, [attribute, search], context) =>
    searchAttribute(db, attributeName(attribute), parseLucene(searchText(search)), context);

  const wildcardSearch: SearchFunction = (db, [search], context) => {
    const clauses = parseLucene(searchText(search));
    return db.indexes.flatMap(({ keyword }) =>
      searchAttribute(db, keyword.text, clauses, context).map(([entity, text, score]) => [
        entity,
        text,
        keyword,
        score,
      ]),
    );
  };

  const luceneSearch: SearchFunction = (db, [search, ...rest], context) => {
    const last = rest.at(-1);
    const defaultField = isRecord(last) ? getField(last, "default-field") : undefined;
    const given = (isRecord(last) ? rest.slice(0, -1) : rest).map(argumentText);
    const clauses = parseLucene(searchText(search), given.length ? given : undefined);
    const inFields = (term: Term, tilde: number | undefined, field: string | undefined): Scores<number> | undefined => {
      const best: Scores<number> = new Map();
      for (const name of field === "*" ? db.indexes.map((index) => index.name) : field ? [field] : []) {
        const strings = texts.strings(db, name, context);
        if (!strings) continue;
        const scores = matchTerm(strings.index, term, tilde, spender(context));
        if (!scores) return undefined;
        for (const [text, score] of scores) {
          for (const id of strings.entities(text)) best.set(id, Math.max(best.get(id) ?? 0, score));
        }
        context.spend(db.index(name)?.size ?? 0);
      }
      return best;
    };
    const scores = matchClauses(
      clauses,
      inFields,
      defaultField === undefined ? undefined : attributeName(defaultField),
    );
    return Array.from(scores, ([id, score]) => [db.values.decode(id), score]);
  };

  const wordSearch: SearchFunction = (db, [attributes, search]) => {
    const names = new Set((sequenceItems(attributes) ?? [attributes]).map(attributeName));
    return texts.findSync(db, [...names], searchText(search)).scores();
  };

  return {
    "text-search": relation([2, 3], textSearch, "Lucene search of one attribute: [[?e ?text ?score]]."),
    "wildcard-text-search": relation(
      [1, 2],
      wildcardSearch,
      "Lucene search of every attribute: [[?e ?text ?a ?score]].",
    ),
    "lucene-text-search": relation(
      [1, Infinity],
      luceneSearch,
      "Lucene search by fields, with %s for arguments: [[?e ?score]].",
    ),
    "word-search": relation([2, 2], wordSearch, "The search box's forgiving search of some attributes: [[?e ?score]]."),
  };
}

/** Wraps a search as a query function. Its first argument may be a database; otherwise it searches the query's. */
function relation([least, most]: readonly [number, number], search: SearchFunction, doc: string): QueryFunction {
  return {
    arity: [least, most + 1],
    doc,
    call(args, context) {
      const [first] = args;
      const named = first instanceof Db;
      const rows = search(named ? first : context.db, args.slice(named ? 1 : 0) as Edn[], context);
      context.reserve(rows.length * BYTES_A_ROW);
      context.spend(rows.length);
      const score = (row: readonly Edn[]): number => Number(row.at(-1));
      return rows.sort((a, b) => score(b) - score(a) || compareValues(a, b));
    },
  };
}

const spender = (context: CallContext) => (work: number) => context.spend(work);

function attributeName(value: Edn | undefined): string {
  if (typeof value === "string" || value instanceof Keyword) return argumentText(value);
  throw new ExplorerError(`A text search needs an attribute, but got ${show(value)}.`, { code: "bad-argument" });
}

function searchText(value: Edn | undefined): string {
  if (typeof value === "string") return value;
  throw new ExplorerError(`A text search needs a string to search for, but got ${show(value)}.`, {
    code: "bad-argument",
  });
}

function argumentText(value: Edn): string {
  const json = toJson(value);
  return typeof json === "string" ? json : JSON.stringify(json);
}
