import { parseEdn } from "../../../../lib/edn/index.ts";
import { type Form, formsOf, groupsAround } from "./forms.ts";

const WIDTH = 80;
const STACKED_SECTIONS = [":where", ":rules"];
/** In these lists, each clause after the first item gets a line. */
const BRANCHING = ["or", "and", "not", "or-join", "not-join"];

/** Lays a query out with a section, and a clause, to a line. Comments stay. Text that does not read is left alone. */
export function formatQuery(source: string): string {
  try {
    parseEdn(source);
  } catch {
    return source;
  }
  return formsOf(source)
    .map((form) => layOut(form, 0))
    .join("\n");
}

const widthOfLastLine = (text: string, column: number): number =>
  text.includes("\n") ? text.length - text.lastIndexOf("\n") - 1 : column + text.length;

/** `column` is where the form starts. */
function layOut(form: Form, column: number): string {
  const { items, text: open, close = "" } = form;
  if (!items) return open;
  const isQuery = items.at(0)?.kind === "section";
  const inner = column + open.length;
  let text = open;
  let indent = inner;
  let section: string | undefined;
  items.forEach((item, at) => {
    const previous = at > 0 ? items[at - 1] : undefined;
    const startsSection = isQuery && item.kind === "section";
    if (startsSection) [section, indent] = [item.text, inner];
    const here = widthOfLastLine(text, column) + (previous ? 1 : 0);
    const isTrailingComment = item.kind === "comment" && previous?.kind !== "comment";
    const breaks =
      previous?.kind === "comment" ||
      (previous !== undefined &&
        !isTrailingComment &&
        (startsSection || wantsLine(form, at, section) || (mayWrap(form, at) && here + flatWidth(item) > WIDTH)));
    text += breaks ? `\n${" ".repeat(indent)}${layOut(item, indent)}` : `${previous ? " " : ""}${layOut(item, here)}`;
    if (startsSection || (at === 0 && open === "(" && !item.items)) indent = inner + item.text.length + 1;
  });
  return items.at(-1)?.kind === "comment" ? `${text}\n${" ".repeat(inner)}${close}` : text + close;
}

function wantsLine({ items = [], text: open }: Form, at: number, section: string | undefined): boolean {
  const [head, previous] = [items[0], items[at - 1]];
  if (section !== undefined) return STACKED_SECTIONS.includes(section) && previous.kind !== "section";
  if (open === "(") return at > 1 && BRANCHING.includes(head.text);
  // A vector of clauses, of rules or of maps, or one rule. A function clause also starts with a list, but ends in a binding.
  const isCall = head.text === "(" && items.length === 2 && !items[1].items?.some(({ kind }) => kind === "keyword");
  return open === "[" && !isCall && items.every((item) => item.items || item.kind === "comment");
}

/** A value stays with its key or tag, and a list's first argument with its head. */
function mayWrap({ items = [], text: open }: Form, at: number): boolean {
  const previous = items[at - 1];
  if (previous.kind === "section" || previous.text.startsWith("#") || items[at].text === ".") return false;
  return open === "{" ? at % 2 === 0 : open !== "(" || at > 2;
}

function flatWidth({ items, text }: Form): number {
  return items ? items.reduce((sum, item) => sum + flatWidth(item) + 1, text.length) : text.length;
}

/** The column at which a line that starts at `at` should begin. */
export function indentAt(source: string, at: number): number {
  const group = groupsAround(source, at).at(-1);
  if (!group) return 0;
  const columnOf = (offset: number): number => offset - source.lastIndexOf("\n", offset - 1) - 1;
  const lead = group.text === "(" ? group.items?.at(0) : group.items?.findLast(({ kind }) => kind === "section");
  const startsSection = /^\s*:/.test(source.slice(at)) && lead?.kind === "section";
  return lead && !startsSection
    ? columnOf(lead.start) + lead.text.length + 1
    : columnOf(group.start) + group.text.length;
}
