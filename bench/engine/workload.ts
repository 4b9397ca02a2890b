import type { Dataset } from "./data.ts";
import type { DatalogEngine } from "./datalog-engines.ts";
import type { Sqlite } from "./sqlite.ts";

/** The timed part. It gives an answer on which all engines must agree. */
export type Run = () => unknown;

export interface Workload {
  readonly name: string;
  readonly kind: "read" | "small-answer" | "write";
  readonly dataset: Dataset;
  /** Whether the answer, and so ideally the time, stays the same on ten times the data. */
  readonly fixedAnswer: boolean;
  /** `db` holds the dataset at `scale`. */
  datalog<Database>(engine: DatalogEngine<Database>, db: Database, scale: number): Run;
  sqlite(db: Sqlite): Run;
}

const SIGNIFICANT_DIGITS = 10;

/** The same text for answers that differ only in the order of rows or keys, or in rounding. */
export function fingerprint(answer: unknown): string {
  const isRow = (value: unknown): boolean => typeof value === "object";
  if (typeof answer === "number") return answer.toPrecision(SIGNIFICANT_DIGITS);
  if (typeof answer !== "object" || answer === null) return JSON.stringify(answer);
  if (answer instanceof Set) return fingerprint([...answer]);
  if (!Array.isArray(answer)) return fingerprint(Object.entries(answer));
  const parts = answer.map(fingerprint);
  return `[${(answer.every(isRow) ? parts.sort() : parts).join()}]`;
}
