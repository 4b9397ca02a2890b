import { type Edn, type Form, Keyword, List, Sym } from "../../../edn/index.ts";
import type { DatalogError } from "../../errors.ts";
import { readForm } from "../../input.ts";
import { queryError, quote } from "../diagnostics.ts";
import { tooComplex } from "../limits.ts";
import type { Place } from "../tree.ts";

/** Parsing blocks the event loop, so the length of the text is limited. */
const MAX_TEXT_LENGTH = 1_000_000;

/** An EDN form of a query with its position in the text, and the tests that the parser makes on it. */
export class SyntaxNode implements Place {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly value: Edn;
  private readonly form: Form;

  private constructor(text: string, form: Form) {
    this.text = text;
    this.start = form.start;
    this.end = form.end;
    this.value = form.value;
    this.form = form;
  }

  static read(text: string, maxDepth: number | undefined): SyntaxNode {
    if (text.length > MAX_TEXT_LENGTH) throw tooComplex(`is longer than ${MAX_TEXT_LENGTH} characters`);
    return new SyntaxNode(text, readForm(text, { maxDepth }));
  }

  get children(): SyntaxNode[] {
    return this.form.children.map((child) => new SyntaxNode(this.text, child));
  }

  get isList(): boolean {
    return this.value instanceof List;
  }

  get isSequence(): boolean {
    return this.isList || Array.isArray(this.value);
  }

  get symbol(): string | undefined {
    return this.value instanceof Sym ? this.value.text : undefined;
  }

  get keyword(): string | undefined {
    return this.value instanceof Keyword ? this.value.text : undefined;
  }

  get isVariable(): boolean {
    return this.symbol?.startsWith("?") ?? false;
  }

  get isSource(): boolean {
    return this.symbol?.startsWith("$") ?? false;
  }

  /** The symbol, if it can name a function or a rule. */
  get name(): string | undefined {
    return this.isVariable || this.isSource || this.symbol === "_" ? undefined : this.symbol;
  }

  /** The error for finding this form where `wanted` belongs. */
  expected(wanted: string, hint?: string): DatalogError {
    return queryError(this, "query-syntax", `expected ${wanted}, but found ${quote(this)}.`, hint);
  }
}
