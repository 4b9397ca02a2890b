// Parses Lucene's classic query syntax:
//
//   query    = clause { [ "AND" | "&&" | "OR" | "||" ] clause }
//   clause   = [ "+" | "-" | "!" | "NOT" ] [ field ":" ] ( term | "(" query ")" ) { modifier }
//   term     = word | '"' phrase '"' | "/" regex "/" | range
//   word     = characters, with the wildcards "*" and "?"; a backslash escapes the next character
//   range    = ( "[" | "{" ) bound "TO" bound ( "]" | "}" )        square brackets include the bound
//   modifier = "~" [ number ] | "^" number                         edits or slop; boost
//
// `+name:storm -"dark phoenix"~2` gives two clauses: the word `storm` must be in `name`, and the phrase must not match.

import lucene from "lucene";
import { ExplorerError } from "../support/errors.ts";

/** A piece of a term: literal text, or one of the wildcards `*` and `?`. */
export type Piece = string | { readonly wildcard: string };

export type Term =
  | { readonly kind: "word"; readonly pieces: readonly Piece[] }
  /**
   * `fromArgument` marks a `%s` argument. If it has only one word, it is matched as a word, which `~` can make fuzzy.
   */
  | { readonly kind: "phrase"; readonly text: string; readonly fromArgument?: boolean }
  | { readonly kind: "regex"; readonly source: string }
  | {
      readonly kind: "range";
      readonly from: string;
      readonly to: string;
      readonly inclusive: lucene.NodeRangedTerm["inclusive"];
    };

export interface Clause {
  occur: "should" | "must" | "must-not";
  boost: number;
  /** What follows `~`: a word's edits or a phrase's slop. NaN if `~` stands alone. */
  tilde?: number;
  readonly field?: string;
  readonly body: Term | { readonly kind: "group"; readonly clauses: readonly Clause[] };
}

const MAX_LENGTH = 4096;
const MAX_DEPTH = 32;

// The `lucene` package misreads `a~1`, `a^1.5`, `-(a b)` and `a && NOT b`, and backtracks exponentially on unclosed
// groups. So we extract groups, signs, modifiers and format arguments first, and give it flat text in which a
// placeholder (U+E000, an index, U+E001) stands for each.
type Extracted = { group: Clause[] } | { sign: string } | { modifiers: string } | { argument: string };

const PLACEHOLDER = /\uE000(\d+)\uE001/g;
const LEXEME = new RegExp(
  [
    String.raw`\\.|"(?:\\.|[^"\\])*"|[[{][^\]}]*[\]}]|(?<![^\s(:+!-])/(?:\\.|[^/\\])+/`,
    String.raw`(?<sign>(?<![^\s(:])(?:NOT(?=[\s(])|[+!-](?=\S)))`,
    String.raw`(?<modifiers>(?:~[\d.]*|\^[\d.]+)+)`,
    ".",
  ].join("|"),
  "gs",
);

/** Reads Lucene's classic syntax. Each `%s` stands for the next argument, which is text and never syntax. */
export function parseLucene(text: string, formatArguments?: readonly string[]): Clause[] {
  const length = (formatArguments ?? []).reduce((sum, argument) => sum + argument.length, text.length);
  if (length > MAX_LENGTH) throw syntaxError(`it is longer than ${MAX_LENGTH} characters`);
  return new LuceneReader().read(text.replace(/[\uE000\uE001]/g, " "), formatArguments);
}

export function syntaxError(problem: string): ExplorerError {
  return new ExplorerError(`The text search cannot be read: ${problem}.`, {
    code: "text-search-syntax",
    hint: String.raw`To search for one of + - ! ( ) { } [ ] ^ " ~ * ? : / itself, put \ before it.`,
  });
}

class LuceneReader {
  private readonly extracted: Extracted[] = [];

  read(source: string, formatArguments?: readonly string[]): Clause[] {
    const text = formatArguments ? this.format(source, [...formatArguments]) : source;
    const outer: string[] = [];
    let flat = "";
    for (const { 0: lexeme, groups } of text.matchAll(LEXEME)) {
      if (lexeme === "(") {
        if (outer.push(flat) > MAX_DEPTH) throw syntaxError(`its groups nest more than ${MAX_DEPTH} deep`);
        flat = "";
      } else if (lexeme === ")") {
        const before = outer.pop();
        if (before === undefined) throw syntaxError("a ) closes nothing");
        flat = `${before}${before.endsWith(":") ? "" : " "}${this.placeholder({ group: this.clauses(flat) })} `;
      } else if (groups?.sign)
        flat += flat.endsWith(":") ? fail(`${lexeme} must come before the field`) : this.sign(lexeme);
      else if (groups?.modifiers) flat += ` ${this.placeholder({ modifiers: lexeme })} `;
      else flat += lexeme === "/" ? "\\/" : lexeme;
    }
    if (outer.length) throw syntaxError("a ( is never closed");
    return this.clauses(flat);
  }

  private sign(sign: string): string {
    return ` ${this.placeholder({ sign })} `;
  }

  private placeholder(part: Extracted): string {
    return `\uE000${this.extracted.push(part) - 1}\uE001`;
  }

  private format(template: string, remaining: string[]): string {
    return template.replace(/%[sd%]/g, (directive) =>
      directive === "%%"
        ? "%"
        : this.placeholder({ argument: remaining.shift() ?? fail(`no argument is given for ${directive}`) }),
    );
  }

  private clauses(flat: string): Clause[] {
    const clauses: Clause[] = [];
    let sign: string | undefined;
    let conjoined = false;
    for (const item of flatItems(flat)) {
      const previous = clauses.at(-1);
      if (typeof item === "string") {
        conjoined ||= item === "AND" || item === "&&";
        continue;
      }
      const part = "term" in item && !item.quoted ? this.extractedAt(item.term) : undefined;
      if (part && "sign" in part) sign = part.sign;
      else if (part && "modifiers" in part) modify(previous, part.modifiers);
      else {
        // Lucene has no precedence: AND makes its two neighbours required.
        if (conjoined && previous?.occur === "should") previous.occur = "must";
        const occur = sign && sign !== "+" ? "must-not" : sign || conjoined ? "must" : "should";
        const field = item.field === "<implicit>" ? undefined : this.literal(item.field);
        clauses.push({ occur, boost: 1, field, body: this.body(item, part) });
        sign = undefined;
        conjoined = false;
      }
    }
    if (sign) throw syntaxError(`nothing follows ${sign}`);
    return clauses;
  }

  private extractedAt(term: string): Extracted | undefined {
    const index = /^\uE000(\d+)\uE001$/.exec(term)?.[1];
    return index === undefined ? undefined : this.extracted[Number(index)];
  }

  private body(node: lucene.Node, part: Extracted | undefined): Clause["body"] {
    if (!("term" in node)) {
      const { term_min: from, term_max: to, inclusive } = node;
      return { kind: "range", from: this.literal(from), to: this.literal(to), inclusive };
    }
    if (part && "group" in part) return { kind: "group", clauses: part.group };
    if (node.regex)
      return { kind: "regex", source: this.fill(node.term, (text) => text.replace(/[^\p{L}\p{N}]/gu, "[\\$&]")) };
    if (node.quoted) return { kind: "phrase", text: this.literal(node.term) };
    const tokens = node.term.match(/[*?]|(?:\\.|[^*?])+/gs) ?? [];
    const pieces = tokens.map((token) => (token === "*" || token === "?" ? { wildcard: token } : this.literal(token)));
    const [only] = pieces;
    const isArgument = pieces.length === 1 && typeof only === "string" && node.term.includes("\uE000");
    return isArgument ? { kind: "phrase", text: only, fromArgument: true } : { kind: "word", pieces };
  }

  private literal(term: string): string {
    return this.fill(term.replace(/\\(.)/gs, "$1"), (text) => text);
  }

  private fill(term: string, quote: (argument: string) => string): string {
    return term.replace(PLACEHOLDER, (placeholder) => {
      const part = this.extractedAt(placeholder);
      return part && "argument" in part ? quote(part.argument) : "";
    });
  }
}

function modify(clause: Clause | undefined, modifiers: string): void {
  if (!clause) throw syntaxError(`nothing comes before ${modifiers}`);
  for (const [, symbol, digits = ""] of modifiers.matchAll(/([~^])([\d.]*)/g)) {
    if (Number.isNaN(Number(digits))) throw syntaxError(`${digits} is not a number`);
    if (symbol === "^") clause.boost = Number(digits);
    else clause.tilde = digits ? Number(digits) : NaN;
  }
}

/** The terms and operators of a text without groups, in written order. */
function flatItems(flat: string): (lucene.Node | string)[] {
  if (!flat.trim()) throw syntaxError("it, or a group in it, is empty");
  if (/^\s*(AND|OR|&&|\|\|)\s|(^|\s)(AND|OR|NOT|&&|\|\|)\s*$/.test(flat)) throw syntaxError("an operator lacks a term");
  const items = (node: lucene.AST | lucene.Node): (lucene.Node | string)[] => {
    if (!("left" in node)) return [node];
    return "right" in node ? [...items(node.left), node.operator, ...items(node.right)] : items(node.left);
  };
  try {
    return items(lucene.parse(flat));
  } catch {
    throw syntaxError("a quote, range or field in it is incomplete");
  }
}

function fail(problem: string): never {
  throw syntaxError(problem);
}
