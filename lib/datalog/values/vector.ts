import type { Edn } from "../../edn/index.ts";

/**
 * One column of a table, with no object for each row. Files are read into these, blocks are stored from them, and
 * the index loads them.
 *
 *   prices   { kind: "number", numbers: [9.5, NaN, 12] }                              row 1 has no value
 *   regions  { kind: "dictionary", codes: [0, 0, -1], dictionary: ["north"] }         row 2 has no value
 */
export type ColumnVector = NumberVector | DictionaryVector;

export interface NumberVector {
  /** An instant is its milliseconds since 1970. */
  readonly kind: "number" | "instant";
  readonly numbers: Float64Array;
}

/** For strings and any other values. A row's list is one entry. Entries may repeat, and some may be unused. */
export interface DictionaryVector {
  readonly kind: "dictionary";
  readonly codes: Int32Array;
  readonly dictionary: readonly Edn[];
}

export const NO_CODE = -1;

/** Undefined if the row has no value. */
export function valueAt(vector: ColumnVector, row: number): Edn | undefined {
  if (vector.kind === "dictionary") {
    const code = vector.codes[row];
    return code === NO_CODE ? undefined : vector.dictionary[code];
  }
  const number = vector.numbers[row];
  if (Number.isNaN(number)) return undefined;
  return vector.kind === "instant" ? new Date(number) : number;
}

/** How many rows have a value. */
export function countValues(vector: ColumnVector): number {
  if (vector.kind === "dictionary") return vector.codes.reduce((count, code) => count + Number(code !== NO_CODE), 0);
  return vector.numbers.reduce((count, number) => count + Number(!Number.isNaN(number)), 0);
}

/** Chooses the most compact kind that holds the values. Equal strings share an entry. */
export function vectorOf(values: readonly (Edn | undefined)[]): ColumnVector {
  const present = values.filter((value) => value !== undefined);
  const numbers = (): Float64Array => Float64Array.from(values, (value) => (value === undefined ? NaN : Number(value)));
  if (present.every((value) => typeof value === "number" && !Number.isNaN(value))) {
    return { kind: "number", numbers: numbers() };
  }
  if (present.every((value) => value instanceof Date)) return { kind: "instant", numbers: numbers() };
  const codeOf = new Map<Edn, number>();
  const dictionary: Edn[] = [];
  const codes = Int32Array.from(values, (value) => {
    if (value === undefined) return NO_CODE;
    if (!codeOf.has(value)) codeOf.set(value, dictionary.push(value) - 1);
    return codeOf.get(value) ?? NO_CODE;
  });
  return { kind: "dictionary", codes, dictionary };
}
