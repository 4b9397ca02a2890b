import { RE2JS } from "re2js";
import { type Clause, type Piece, syntaxError, type Term } from "./lucene-syntax.ts";
import type { WordIndex } from "./word-index.ts";
import { standardWords } from "./words.ts";

/** The texts or entities that match, each with its score. */
export type Scores<Key = string> = Map<Key, number>;

/** Called with the amount of work done; throws to end a search that has run too long. */
export type Spend = (work: number) => void;

/** Matches one term in one field. Undefined if the term has no words, in which case its clause is ignored. */
type TermMatcher<Key> = (term: Term, tilde: number | undefined, field: string | undefined) => Scores<Key> | undefined;

const MAX_EDITS = 2;
const MAX_WORD_LENGTH = 255;

/**
 * Lucene's Boolean query: a result matches every `must` clause (or any `should` clause, if there is no `must`) and no
 * `must-not` clause.
 */
export function matchClauses<Key>(
  clauses: readonly Clause[],
  leaf: TermMatcher<Key>,
  outerField?: string,
): Scores<Key> {
  const scores: Scores<Key> = new Map();
  const excluded = new Set<Key>();
  let required: Set<Key> | undefined;
  for (const { occur, boost, tilde, field = outerField, body } of clauses) {
    const found = body.kind === "group" ? matchClauses(body.clauses, leaf, field) : leaf(body, tilde, field);
    if (!found) continue;
    if (occur === "must") required = new Set([...(required ?? found.keys())].filter((key) => found.has(key)));
    for (const [key, score] of found) {
      if (occur === "must-not") excluded.add(key);
      else scores.set(key, (scores.get(key) ?? 0) + score * boost);
    }
  }
  for (const key of scores.keys()) if (excluded.has(key) || required?.has(key) === false) scores.delete(key);
  return scores;
}

/** The texts of an index that match a term. */
export function matchTerm(index: WordIndex, term: Term, tilde: number | undefined, spend: Spend): Scores | undefined {
  const anyOf = (words: Iterable<string>, accept: (word: string) => boolean): Scores => {
    const scores: Scores = new Map();
    for (const word of words) {
      const textsWith = accept(word) ? index.textsWith(word) : [];
      spend(word.length + textsWith.length);
      for (const text of textsWith) scores.set(text, 1);
    }
    return scores;
  };
  if (term.kind === "range") return anyOf(index.wordsStartingWith(""), withinRange(term));
  if (term.kind === "regex") return anyOf(index.wordsStartingWith(""), regexTest(term.source));
  const pieces = term.kind === "word" ? term.pieces : [term.text];
  const [first = ""] = pieces;
  if (pieces.length === 1 && typeof first === "string") {
    const words = standardWords(first);
    if (words.length === 0) return undefined;
    if (term.kind === "phrase" && !(term.fromArgument && words.length === 1))
      return phrase(index, words, tilde || 0, spend);
    return sum(
      words.map((word) => (tilde === undefined ? index.scores(word) : fuzzy(index, word, tilde))),
      spend,
    );
  }
  if (typeof first === "string")
    return anyOf(index.wordsStartingWith(first.toLowerCase()), regexTest(globSource(pieces)));
  if (pieces.length === 1 && first.wildcard === "*") return new Map(Array.from(index.texts(), (text) => [text, 1]));
  throw syntaxError(`a word may not start with ${first.wildcard}`);
}

function sum(parts: readonly Scores[], spend: Spend): Scores {
  const total: Scores = new Map();
  for (const part of parts) {
    spend(part.size);
    for (const [text, score] of part) total.set(text, (total.get(text) ?? 0) + score);
  }
  return total;
}

function globSource(pieces: readonly Piece[]): string {
  const source = (piece: Piece): string =>
    typeof piece === "string" ? RE2JS.quote(piece.toLowerCase()) : piece.wildcard === "*" ? ".*" : ".";
  return pieces.map(source).join("");
}

function regexTest(source: string): (word: string) => boolean {
  try {
    const pattern = RE2JS.compile(source, RE2JS.CASE_INSENSITIVE);
    return (word) => pattern.matches(word);
  } catch {
    throw syntaxError("a regular expression in it is not valid");
  }
}

function withinRange({ from, to, inclusive }: Extract<Term, { kind: "range" }>): (word: string) => boolean {
  const [low, high] = [from.toLowerCase(), to.toLowerCase()];
  return (word) =>
    (low === "*" || word > low || (word === low && (inclusive === "both" || inclusive === "left"))) &&
    (high === "*" || word < high || (word === high && (inclusive === "both" || inclusive === "right")));
}

/** `~` alone allows two edits, `~1` one, and `~0.8` a fifth of the word's length. */
function fuzzy(index: WordIndex, word: string, tilde: number): Scores {
  const asked = Number.isNaN(tilde) ? MAX_EDITS : tilde > 0 && tilde < 1 ? (1 - tilde) * word.length : tilde;
  const edits = word.length < MAX_WORD_LENGTH - MAX_EDITS ? Math.min(MAX_EDITS, Math.floor(asked + 1e-9)) : 0;
  const scores: Scores = new Map();
  for (const [near, distance] of index.wordsNear(word, edits)) {
    // Rarity is left out, or a rare misspelling would outrank the word that was asked for.
    for (const text of index.textsWith(near)) scores.set(text, Math.max(scores.get(text) ?? 0, 1 / (1 + distance)));
  }
  return scores;
}

function phrase(index: WordIndex, words: readonly string[], slop: number, spend: Spend): Scores {
  const parts = [...new Set(words)].map((word) => index.scores(word));
  const scores = sum(parts, spend);
  for (const text of scores.keys()) {
    const holds = parts.every((part) => part.has(text)) && holdsPhrase(standardWords(text), words, slop, spend);
    if (!holds) scores.delete(text);
  }
  return scores;
}

/** True if the words can be found in the text, none more than `slop` places off relative to another. */
function holdsPhrase(text: readonly string[], words: readonly string[], slop: number, spend: Spend): boolean {
  // Where each word was last found. Positions only move forwards, as `start` does.
  const positions = words.map(() => 0);
  /**
   * For a repeated word, the index of its previous occurrence in the phrase, which must match at an earlier position.
   */
  const previousRepeats = words.map((word, index) => words.slice(0, index).lastIndexOf(word));
  for (let start = -words.length; start < text.length; start++) {
    spend(words.length);
    let latest = start;
    for (const [index, word] of words.entries()) {
      const earliest = Math.max(positions[index], start + index, (positions[previousRepeats[index]] ?? -1) + 1);
      positions[index] = text.indexOf(word, earliest);
      if (positions[index] < 0) return false;
      latest = Math.max(latest, positions[index] - index);
    }
    if (latest - start <= slop) return true;
  }
  return false;
}
