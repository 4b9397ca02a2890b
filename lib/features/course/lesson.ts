// Parses a lesson, which is a Markdown file in data/course/ named NUMBER-SLUG.md.
//
//   lesson   = heading paragraph {prose | setup | example | exercise}      the title, the summary, the body
//   setup    = "```setup" transaction "```"
//   example  = "```example" query {part} "```"
//   exercise = "```exercise" id task {part} "```"                          needs a start and a solution
//   part     = "--- " name newline text
//   name     = "start" | "args" | "check" | "sql" | "hint" | "solution" | "ordered" | "save"

import { marked, type Token, type Tokens } from "marked";
import { ExplorerError } from "../../support/errors.ts";

export interface Prose {
  readonly kind: "prose";
  readonly html: string;
}

interface Runnable {
  /** Unique in the lesson. Browsers save a learner's progress under an exercise's id, so never change one. */
  readonly id: string;
  /** What the editor starts with. */
  readonly text: string;
  /** EDN vectors of inputs. An answer must be right for each. */
  readonly args: readonly string[];
  /** If present, `text` is a transaction, and this is the query that shows its effect. */
  readonly check?: string;
  readonly sql?: string;
}

export interface Example extends Runnable {
  readonly kind: "example";
  /** If present, the reader is offered to save the query, and this is the name to suggest. */
  readonly save?: string;
}

export interface Exercise extends Runnable {
  readonly kind: "exercise";
  readonly promptHtml: string;
  readonly hintsHtml: readonly string[];
  readonly solution: string;
  /** The rows must come in the solution's order. */
  readonly ordered: boolean;
}

export interface Lesson {
  readonly slug: string;
  readonly title: string;
  readonly summary: string;
  /**
   * A transaction applied before the lesson's queries run. They see its result as `$`, and the data without it as
   * `$before`.
   */
  readonly setup?: string;
  readonly blocks: readonly (Prose | Example | Exercise)[];
}

const PARTS = ["start", "args", "check", "sql", "hint", "solution", "ordered", "save"];

export function parseLesson(fileName: string, markdown: string): Lesson {
  const fail = (problem: string): never => {
    throw new ExplorerError(`The lesson ${fileName} ${problem}.`, { code: "bad-lesson", kind: "internal" });
  };
  const [heading, lead, ...body] = marked.lexer(markdown).filter(({ type }) => type !== "space");
  if (heading.type !== "heading" || lead.type !== "paragraph") fail("must start with a title and a summary");

  const blocks: Lesson["blocks"][number][] = [];
  let setup: string | undefined;
  let prose: Token[] = [];
  const endProse = (): void => {
    if (prose.length > 0) blocks.push({ kind: "prose", html: marked.parser(prose) });
    prose = [];
  };
  for (const token of body) {
    const { lang = "", text } = token as Partial<Tokens.Code> & { text: string };
    const [kind, id = `example-${blocks.length + 1}`] = lang.split(" ");
    if (kind === "setup") setup = text;
    if (kind !== "example" && kind !== "exercise") prose.push(token);
    else {
      endProse();
      blocks.push(parseRunnable(kind, id, text, fail));
    }
  }
  endProse();
  const slug = fileName.replace(/^\d+-|\.md$/g, "");
  return { slug, title: (heading as Tokens.Heading).text, summary: lead.raw.trim(), setup, blocks };
}

function parseRunnable(
  kind: "example" | "exercise",
  id: string,
  source: string,
  fail: (problem: string) => never,
): Example | Exercise {
  const [head, ...rest] = source.split(/^--- /m).map((part) => part.trim());
  const parts = rest.map((part) => ({ name: part.split("\n", 1)[0], text: part.replace(/^.*\n?/, "") }));
  for (const { name } of parts) if (!PARTS.includes(name)) fail(`has the unknown part ${name} in ${id}`);
  const all = (wanted: string): string[] => parts.filter(({ name }) => name === wanted).map(({ text }) => text);
  const one = (name: string): string => all(name).at(0) ?? fail(`has no ${name} in ${id}`);
  const shared = { id, args: all("args"), check: all("check").at(0), sql: all("sql").at(0) };
  if (kind === "example") return { kind, ...shared, text: head, save: all("save").at(0) };
  const inline = (text: string): string => marked.parseInline(text, { async: false });
  return {
    kind,
    ...shared,
    text: one("start"),
    promptHtml: inline(head),
    hintsHtml: all("hint").map(inline),
    solution: one("solution"),
    ordered: all("ordered").length > 0,
  };
}
