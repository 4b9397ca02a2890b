import { type Token, tokenize } from "./tokens.ts";

/** A token, or a bracketed group. Unlike a parsed value, it keeps comments and may be unfinished. */
export interface Form extends Token {
  end: number;
  /** Only a group has these. Its `text` is its opening bracket. */
  readonly items?: Form[];
  close?: string;
}

export function formsOf(source: string): Form[] {
  const top: Form[] = [];
  const open: Form[] = [];
  for (const token of tokenize(source)) {
    const end = token.start + token.text.length;
    const siblings = open.at(-1)?.items ?? top;
    const closed = token.kind === "close" ? open.pop() : undefined;
    if (closed) Object.assign(closed, { end, close: token.text });
    else if (token.kind === "open") {
      const group = { ...token, end: source.length, items: [] };
      siblings.push(group);
      open.push(group);
    } else if (token.kind !== "space") siblings.push({ ...token, end });
  }
  return top;
}

/** The forms that cover the range, outermost first. */
function formsAround(source: string, from: number, to = from): Form[] {
  const around: Form[] = [];
  const covering = (forms: readonly Form[] = []): Form | undefined =>
    forms.findLast(({ start, end }) => start <= from && to <= end);
  for (let form = covering(formsOf(source)); form; form = covering(form.items)) around.push(form);
  return around;
}

/** The groups whose brackets enclose the offset, outermost first. */
export function groupsAround(source: string, at: number): Form[] {
  return formsAround(source.slice(0, at), at).filter(({ items, close }) => items && close === undefined);
}

/** The smallest form that is larger than the selection. */
export function enclosingForm(source: string, from: number, to: number): Form | undefined {
  return formsAround(source, from, to).findLast(({ start, end }) => start < from || end > to);
}

/** The forms under a section keyword, in a query written as a vector or as a map. */
function sectionOf(source: string, keyword: string): Form[] {
  const query = formsOf(source).find(({ items }) => items);
  const items = query?.items?.filter(({ kind }) => kind !== "comment") ?? [];
  const start = items.findIndex(({ text }) => text === keyword) + 1;
  if (start === 0) return [];
  if (query?.text === "{") return items.at(start)?.items ?? [];
  const end = items.findIndex(({ kind }, at) => at >= start && kind === "section");
  return items.slice(start, end < 0 ? undefined : end);
}

/** What the query takes besides its database, as written: `?name`, `[?power ...]`, `%`. */
export function inputsOf(source: string): string[] {
  return sectionOf(source, ":in")
    .map(({ start, end }) => source.slice(start, end).replace(/\s+/g, " "))
    .filter((name) => name !== "$");
}

/** The names of the rules that the text defines, whether it is a query with `:rules` or a vector of rules. */
export function rulesIn(source: string): string[] {
  const inline = sectionOf(source, ":rules");
  const candidates = [...inline, ...inline.flatMap(({ items = [] }) => items)];
  const isQuery = sectionOf(source, ":find").length > 0;
  return (isQuery ? candidates : (formsOf(source).at(0)?.items ?? [])).flatMap(({ text, items }) => {
    const head = items?.at(0);
    const name = text === "[" && head?.text === "(" ? head.items?.at(0) : undefined;
    return name?.kind === "symbol" && items?.at(1)?.items ? name.text : [];
  });
}
