import { type Keyword, kw } from "../../edn/index.ts";
import { slug } from "../../support/slug.ts";

/** `Vision - X-Ray` is `:vision-x-ray`. Undefined if the text has no letter or digit. */
export function toKeyword(text: string): Keyword | undefined {
  const name = slug(text);
  return name === "" ? undefined : kw(name);
}

const SMALL_WORDS = new Set(["a", "and", "in", "of", "or", "the", "to"]);

/** Finds where a hyphen belongs, as in `X-Ray`. A keyword writes spaces as hyphens too, so it does not record this. */
const HYPHENATED =
  /\b(X|Anti|Self|Sub|Demi|Half|Ex|Non|Step|Great) (?=\p{Lu})| (?=Based\b|in Law\b)|(?<= in) (?=Law\b)/gu;

/** A keyword or its text, for people to read: `:super-strength` is `Super Strength`, `:vision-x-ray` is `Vision: X-Ray`. */
export function label(keyword: Keyword | string): string {
  const text = typeof keyword === "string" ? keyword : keyword.text;
  return text
    .replace(/^:|\?$/g, "")
    .split(/[-/]/)
    .filter((word) => word !== "")
    .map((word, index) => (index > 0 && SMALL_WORDS.has(word) ? word : capitalised(word)))
    .join(" ")
    .replace(HYPHENATED, (match) => `${match.trimEnd()}-`)
    .replace(/^Vision (?=.)/, "Vision: ");
}

const capitalised = (word: string): string => word.replace(/^./u, (letter) => letter.toUpperCase());
