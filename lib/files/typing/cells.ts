import { NO_CODE } from "../../datalog/host.ts";
import type { Pacer } from "../pacer.ts";
import { TextDictionary } from "../table/dictionary.ts";
import type { TextColumn } from "../table/text-table.ts";

/** A column's distinct texts. Typing looks at each once, however many rows have it. */
export interface Cells {
  /** In the order of their first rows. */
  readonly texts: readonly string[];
  /** How many cells have each text, and the line of the first. */
  readonly counts: Int32Array;
  readonly lines: Int32Array;
  readonly total: number;
  /** The column's `CellKind` bits. */
  readonly kinds: number;
  /** Each row's index in `texts`. In a list column it is an index in `lists`. */
  readonly codes: Int32Array;
  /** In a list column, `texts` are the items, and each distinct cell is a list of indexes in them. */
  readonly lists?: readonly (readonly number[])[];
  /** Whether some list had an item twice. */
  readonly hadRepeats?: boolean;
  readonly pacer: Pacer;
}

export async function cellsOf(column: TextColumn, rowLines: Int32Array, pacer: Pacer): Promise<Cells> {
  const { texts, codes } = column;
  const [counts, lines] = [new Int32Array(texts.length), new Int32Array(texts.length)];
  let total = 0;
  await pacer.each(codes.length, (row) => {
    const code = codes[row];
    if (code === NO_CODE) return;
    if (counts[code]++ === 0) lines[code] = rowLines[row];
    total++;
  });
  return { ...column, counts, lines, total, pacer };
}

/** The items of a list column, as cells of their own. */
export async function itemsOf(cells: Cells, split: (text: string) => string[]): Promise<Cells> {
  const items = new TextDictionary();
  const [counts, lines, lists]: [number[], number[], number[][]] = [[], [], []];
  let [total, hadRepeats] = [0, false];
  await cells.pacer.each(cells.texts.length, (index) => {
    const all = split(cells.texts[index])
      .map((item) => item.trim())
      .filter((item) => item !== "");
    const list = [...new Set(all.map((item) => items.add(item)))];
    for (const item of list) {
      counts[item] = (counts[item] ?? 0) + cells.counts[index];
      lines[item] ??= cells.lines[index];
    }
    total += list.length * cells.counts[index];
    hadRepeats ||= list.length < all.length;
    lists.push(list);
    if (index % 1024 === 0) items.detach();
  });
  items.detach();
  const tallies = { counts: Int32Array.from(counts), lines: Int32Array.from(lines), total };
  return { ...cells, ...tallies, texts: items.texts, lists, hadRepeats };
}

/** The column with each text rewritten. Texts that become equal are merged, and an empty one is no value. */
export async function rewritten(
  column: TextColumn,
  rewrite: (text: string) => string,
  pacer: Pacer,
): Promise<TextColumn> {
  const dictionary = new TextDictionary();
  const newCodes = new Int32Array(column.texts.length);
  await pacer.each(newCodes.length, (index) => {
    const text = rewrite(column.texts[index]);
    newCodes[index] = text === "" ? NO_CODE : dictionary.add(text);
  });
  const codes = new Int32Array(column.codes.length);
  await pacer.each(
    codes.length,
    (row) => (codes[row] = column.codes[row] === NO_CODE ? NO_CODE : newCodes[column.codes[row]]),
  );
  return { ...column, texts: dictionary.texts, codes };
}
