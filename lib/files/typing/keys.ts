import { NO_CODE } from "../../datalog/host.ts";
import type { Pacer } from "../pacer.ts";
import { TextDictionary } from "../table/dictionary.ts";
import { AMOUNT_NAME, FREE_TEXT_NAME, LABEL_NAME, NAME_PART } from "./column-names.ts";
import { keyText } from "./reference-columns.ts";
import type { TypedColumn } from "./types.ts";

/** Field names that suggest a key, the likeliest first. Most other columns are unique only by chance. */
const KEY_NAMES = [/^(id|key|uuid)$/, /-(id|key)$|^(code|sku|isbn|slug)$/];
const NAME_NAMES = /^(name|title|e-?mail)$/;

export interface KeyFault {
  readonly row: number;
  /** Completes "the key id …". */
  readonly cause: string;
}

/** A unique column that looks like a key, if there is one. `first` is the file's first column, if it has a name. */
export async function findKey(
  columns: readonly TypedColumn[],
  first: TypedColumn | undefined,
  lines: Int32Array,
  pacer: Pacer,
): Promise<TypedColumn | undefined> {
  const named = (pattern: RegExp): TypedColumn[] =>
    columns.filter(({ field, type }) => pattern.test(field) && (type === "integer" || type === "text"));
  const candidates = [
    ...KEY_NAMES.flatMap(named),
    ...(first && mayIdentify(first) ? [first] : []),
    ...named(NAME_NAMES),
  ];
  for (const column of new Set(candidates.filter(canBeKey))) {
    if ((await keyFaults(column, lines, pacer, 1)).length === 0) return column;
  }
  return undefined;
}

export const canBeKey = ({ type, declared }: TypedColumn): boolean =>
  declared.list === undefined && type !== "reference";

/** Whether a first column is of a kind that names its rows. A first name or an amount is unique only by chance. */
function mayIdentify({ field, type, unit, values, question }: TypedColumn): boolean {
  if (type === "date" || type === "month" || type === "instant") return question === undefined;
  if (type === "text") return !NAME_PART.test(field) && !FREE_TEXT_NAME.test(field);
  if (type !== "integer" || unit !== undefined || values.kind === "dictionary") return false;
  if (AMOUNT_NAME.test(field)) return false;
  if (LABEL_NAME.test(field) || field.endsWith("id")) return true;
  // Without a telling name, ids are in order, or are all of one length.
  const sample = [...values.numbers.subarray(0, 1000)];
  const isSorted = (sign: number): boolean => sample.every((id, row) => row === 0 || sign * (id - sample[row - 1]) > 0);
  const isEven = sample.every((id) => id >= 1000 && String(id).length === String(sample[0]).length);
  return sample.every((id) => id >= 0) && (isSorted(1) || isSorted(-1) || isEven);
}

/** The rows that keep a column from being the key, up to `most` of them. Of equal keys, the first is no fault. */
export async function keyFaults(
  { type, values, oddValues }: TypedColumn,
  lines: Int32Array,
  pacer: Pacer,
  most: number,
): Promise<KeyFault[]> {
  // Ascending numbers, as ids often are, need no table to be told apart.
  const numbers = values.kind === "dictionary" ? undefined : values.numbers;
  if (numbers && (await pacer.find(numbers.length, (row) => !(numbers[row] > (numbers[row - 1] ?? -Infinity)))) < 0)
    return [];

  const keyAt = (row: number): string | undefined => {
    if (values.kind !== "dictionary")
      return Number.isNaN(values.numbers[row]) ? undefined : String(values.numbers[row]);
    return values.codes[row] === NO_CODE ? undefined : keyText(values.dictionary[values.codes[row]]);
  };
  const seen = new TextDictionary();
  const firstLines: number[] = [];
  const causeAt = (row: number): string | undefined => {
    const key = keyAt(row);
    if (key === undefined) return oddValues.has(row) ? `is not of the column's type, ${type}` : "is empty";
    if (key === "." || key === "..") return "cannot stand in a path";
    const code = seen.add(key);
    if (code < firstLines.length) return `is the same as on line ${firstLines[code]}`;
    return void firstLines.push(lines[row]);
  };
  const faults: KeyFault[] = [];
  await pacer.find(lines.length, (row) => {
    const cause = causeAt(row);
    return cause !== undefined && faults.push({ row, cause }) >= most;
  });
  return faults;
}
