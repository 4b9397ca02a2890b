import { distance } from "fastest-levenshtein";

/** The class of an error. The HTTP layer derives the status from this alone. */
export type ErrorKind =
  | "invalid"
  | "unauthorized"
  | "forbidden"
  | "not-found"
  | "wrong-method"
  | "conflict"
  | "stale"
  | "too-large"
  | "unsupported"
  | "limit"
  | "too-many-requests"
  | "cancelled"
  | "unavailable"
  | "internal";

export interface ErrorDetails {
  /** Stable and in kebab case, for programs to match on. */
  readonly code: string;
  /** Defaults to `invalid`. */
  readonly kind?: ErrorKind;
  readonly hint?: string;
  /** Counted from 1, as is `column`. */
  readonly line?: number;
  readonly column?: number;
  /** Further facts for programs, such as the field at fault. */
  readonly data?: Readonly<Record<string, unknown>>;
  readonly cause?: unknown;
}

/**
 * An error raised on purpose, whose message is fit to show to a user. Any other error is a bug.
 * @example throw new ExplorerError("A hero needs a publisher.", { code: "no-publisher" }); // a 400, in a save hook
 */
export class ExplorerError extends Error {
  override readonly name: string = "ExplorerError";
  readonly code: string;
  readonly kind: ErrorKind;
  readonly hint?: string;
  readonly line?: number;
  readonly column?: number;
  readonly data?: Readonly<Record<string, unknown>>;

  constructor(message: string, details: ErrorDetails) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = details.code;
    this.kind = details.kind ?? "invalid";
    this.hint = details.hint;
    this.line = details.line;
    this.column = details.column;
    this.data = details.data;
  }
}

/** An error's message with those of its causes, as `fetch` keeps what went wrong in a cause. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? `${error.message}: ${reasonOf(error.cause)}` : error.message;
}

const MAX_COMPARED_LENGTH = 200;

/** The candidates that `word` could be a misspelling of, closest first. */
export function nearest(word: string, candidates: Iterable<string>, limit = 3): string[] {
  if (word.length > MAX_COMPARED_LENGTH) return [];
  const wanted = word.toLowerCase();
  const allowed = Math.max(2, Math.floor(wanted.length / 3));
  return [...candidates]
    .filter((candidate) => candidate !== word && Math.abs(candidate.length - word.length) <= allowed)
    .map((candidate) => ({ candidate, edits: distance(wanted, candidate.toLowerCase()) }))
    .filter(({ edits }) => edits <= allowed && edits < wanted.length)
    .sort((a, b) => a.edits - b.edits)
    .slice(0, limit)
    .map(({ candidate }) => candidate);
}

/** A hint that names the closest candidate, if one is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const [best] = nearest(word, candidates, 1);
  return best === undefined ? undefined : `Did you mean ${best}?`;
}
