import { type ColumnVector, NO_CODE } from "../../datalog/host.ts";
import type { Edn } from "../../edn/index.ts";
import { unguarded } from "../csv/spreadsheet.ts";
import type { Cells } from "./cells.ts";
import type { Column, ColumnParser, OddCell, TypedColumn } from "./types.ts";

export const ODD_CELLS_REPORTED = 100;

const VECTOR_KINDS: Partial<Record<Column["type"], "number" | "instant">> = {
  integer: "number",
  decimal: "number",
  date: "instant",
  month: "instant",
  instant: "instant",
};

export const vectorKindOf = (type: Column["type"]): "number" | "instant" | undefined => VECTOR_KINDS[type];

type ColumnValues = Pick<TypedColumn, "values" | "odd" | "oddCount" | "oddValues">;

/** Gives each row its value, and sets the odd cells aside. `lines` has each row's line. */
export async function readColumn(cells: Cells, chosen: ColumnParser, lines: Int32Array): Promise<ColumnValues> {
  const { texts, codes, lists, pacer } = cells;
  // Until its question is answered, a column is shown as written.
  const { type, read }: ColumnParser = chosen.question ? { type: "text", read: (index) => texts[index] } : chosen;
  const kind = vectorKindOf(type);
  const found = { odd: [] as OddCell[], oddCount: 0, oddValues: new Map<number, Edn>() };
  const setAside = (index: number, row: number): string => {
    const text = cells.kinds === 0 ? unguarded(texts[index]) : texts[index];
    if (found.oddCount++ < ODD_CELLS_REPORTED) found.odd.push({ line: lines[row], text });
    return text;
  };
  const eachFilled = (visit: (code: number, row: number) => void): Promise<void> =>
    pacer.each(codes.length, (row) => codes[row] !== NO_CODE && visit(codes[row], row));

  let values: ColumnVector;
  if (kind && !lists) {
    const numbers = new Float64Array(codes.length).fill(NaN);
    await eachFilled((code, row) => {
      const value = read(code, row);
      if (typeof value === "number") numbers[row] = value;
      else found.oddValues.set(row, setAside(code, row));
    });
    values = { kind, numbers };
  } else {
    const dictionary: Edn[] = [];
    const newCodes = new Int32Array(codes.length).fill(NO_CODE);
    const entryOf = new Int32Array((lists ?? texts).length).fill(NO_CODE);
    await eachFilled((code, row) => {
      if (entryOf[code] !== NO_CODE) return void (newCodes[row] = entryOf[code]);
      const value = lists ? readList(lists[code], row) : read(code, row);
      if (value !== undefined) newCodes[row] = dictionary.push(value) - 1;
      else if (!lists) found.oddValues.set(row, setAside(code, row));
      // A cell with an odd item is read again in each row, so that each is reported. A date may depend on its row.
      if (kind !== "instant" && !found.oddValues.has(row)) entryOf[code] = newCodes[row];
    });
    values = { kind: "dictionary", codes: newCodes, dictionary };
  }
  return { ...found, values };

  function readList(items: readonly number[], row: number): Edn[] | undefined {
    const all = items.map((item) => read(item, row));
    const odd = items.filter((_, at) => all[at] === undefined).map((item) => setAside(item, row));
    if (odd.length > 0) found.oddValues.set(row, odd);
    const good = [...new Set(all.filter((value) => value !== undefined))];
    if (good.length === 0) return undefined;
    return kind === "instant" ? good.map((time) => new Date(Number(time))) : good;
  }
}
