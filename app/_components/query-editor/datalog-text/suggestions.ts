import type { Vocabulary } from "../../../../lib/features/queries/vocabulary.ts";
import { groupsAround, rulesIn } from "./forms.ts";
import { SECTIONS, type Token, tokenize } from "./tokens.ts";

export interface Suggestion {
  readonly label: string;
  readonly type: "keyword" | "property" | "enum" | "variable" | "function" | "method";
  /** Shown beside the label. */
  readonly detail?: string;
  /** Shown for the chosen one. */
  readonly info?: string;
}

const CONNECTIVES: readonly Suggestion[] = [
  { label: "not", type: "keyword", info: "Keeps the rows for which these clauses find nothing." },
  { label: "not-join", type: "keyword", info: "As not, and lists the variables shared with the outside." },
  { label: "or", type: "keyword", info: "Keeps the rows for which any branch holds." },
  { label: "or-join", type: "keyword", info: "As or, and lists the variables shared with the outside." },
  { label: "and", type: "keyword", info: "Makes several clauses one branch of an or." },
];
const PULL: Suggestion = { label: "pull", type: "function", info: "An entity's facts, by a pattern." };

/** What could stand at `at`, in place of the text from `from`. `rules` is the text of any rules given as an input. */
export function suggestionsAt(
  source: string,
  at: number,
  vocabulary: Vocabulary,
  rules = "",
): { from: number; options: Suggestion[] } | undefined {
  const tokens = tokenize(source);
  const token = tokens.find(({ start, text }) => start < at && at <= start + text.length);
  if (token?.kind === "string" || token?.kind === "comment") return undefined;
  const word = token && !["space", "open", "close"].includes(token.kind) ? token : undefined;
  const from = word?.start ?? at;
  if (word?.text.startsWith("?")) return { from, options: variables(tokens, word) };

  const groups = groupsAround(source, from);
  const group = groups.at(-1);
  const before = group?.items?.filter(({ kind }) => kind !== "comment") ?? [];
  const section = groups.at(0)?.items?.findLast(({ kind }) => kind === "section")?.text;
  if (group?.text === "(" && before.length === 0) {
    const names = [...new Set([...rulesIn(source), ...rulesIn(rules)])];
    const isCall = groups.at(-2)?.items?.length === 1 && groups.at(-2)?.text === "[" && groups.length > 2;
    if (section === ":find" || section === ":order-by")
      return { from, options: [PULL, ...functions(vocabulary, "aggregate")] };
    if (isCall) return { from, options: functions(vocabulary, "function") };
    return {
      from,
      options: [...names.map((label) => ({ label, type: "method", detail: "rule" }) as const), ...CONNECTIVES],
    };
  }
  if (word && !word.text.startsWith(":")) return undefined;
  if (groups.length === 1 && before.every(({ kind }, i) => i > 0 || kind === "section")) {
    return { from, options: SECTIONS.map((label) => ({ label, type: "keyword" })) };
  }
  const isPattern = section === ":find" || groups.some(({ items }) => items?.at(0)?.text === "pull");
  const owner = isPattern ? undefined : vocabulary.attributes.find(({ name }) => `:${name}` === before.at(-1)?.text);
  if (owner) return { from, options: owner.values.map((label) => ({ label, type: "enum", detail: `:${owner.name}` })) };
  return { from, options: attributes(vocabulary, isPattern) };
}

function variables(tokens: readonly Token[], typed: Token): Suggestion[] {
  const names = tokens.filter((token) => token !== typed && token.text.startsWith("?")).map(({ text }) => text);
  return [...new Set(names)].map((label) => ({ label, type: "variable" }));
}

function functions(vocabulary: Vocabulary, wanted: "function" | "aggregate"): Suggestion[] {
  return vocabulary.functions
    .filter(({ kind }) => kind === wanted)
    .map(({ name, doc }) => ({ label: name, type: "function", info: doc }));
}

function attributes(vocabulary: Vocabulary, withReverse: boolean): Suggestion[] {
  return vocabulary.attributes.flatMap(({ name, type = "any", many, doc }): Suggestion[] => {
    const forward = { label: `:${name}`, type: "property", detail: many ? `${type}, many` : type, info: doc } as const;
    const reverse = { ...forward, label: `:${name.replace(/([^/]*)$/, "_$1")}`, detail: "reverse" };
    return withReverse && type === "ref" ? [forward, reverse] : [forward];
  });
}
