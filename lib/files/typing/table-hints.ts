import { NO_CODE } from "../../datalog/host.ts";
import type { DecimalMark } from "../cells/numbers.ts";
import type { DateOrder } from "../cells/written-dates.ts";
import type { Pacer } from "../pacer.ts";
import type { TextColumn, TextTable } from "../table/text-table.ts";
import { type Cells, cellsOf } from "./cells.ts";
import { provenOrder } from "./dates/order.ts";
import { surveyDates } from "./dates/survey.ts";
import { surveyNumbers } from "./numbers/survey.ts";
import { mostlyFit } from "./odd-values.ts";
import type { Declarations } from "./types.ts";

/** What the file's other columns and the user's options tell about a column whose own cells are ambiguous. */
export interface TableHints {
  /** Options that the user gave for all columns. They apply only where a column's own values are ambiguous. */
  readonly defaults: Declarations;
  readonly separator: string;
  /** The decimal mark that the columns other than `except` agree on. */
  readonly decimalMark: (except: Cells) => Promise<DecimalMark | undefined>;
  readonly dateOrder: () => Promise<DateOrder | undefined>;
  readonly yearColumns: () => Promise<Int16Array[]>;
}

/** A column is surveyed in full only if one of its first distinct texts, up to this many, looks relevant. */
const SAMPLE_TEXTS = 200;

const isYear = (text: string): boolean => /^[12]\d{3}([.,]0)?$/.test(text);

function agreed<T>(found: readonly T[]): T | undefined {
  return new Set(found).size === 1 ? found[0] : undefined;
}

/** Each hint is worked out at most once, and only if a column asks for it. */
export function tableHints(table: TextTable, defaults: Declarations, pacer: Pacer): TableHints {
  function fromColumns<T>(
    isRelevant: (text: string) => boolean,
    find: (cells: Cells) => Promise<T | undefined>,
  ): () => Promise<Map<TextColumn["codes"], T>> {
    const findAll = async (): Promise<Map<TextColumn["codes"], T>> => {
      const all = new Map<TextColumn["codes"], T>();
      for (const column of table.columns.filter(({ texts }) => texts.slice(0, SAMPLE_TEXTS).some(isRelevant))) {
        const found = await find(await cellsOf(column, table.lines, pacer));
        if (found !== undefined) all.set(column.codes, found);
      }
      return all;
    };
    let result: ReturnType<typeof findAll> | undefined;
    return () => (result ??= findAll());
  }
  const marks = fromColumns(
    (text) => /\d/.test(text),
    async (cells) => (await surveyNumbers(cells, false))?.mark,
  );
  const orders = fromColumns(
    (text) => /^\D*\d\d?[-/.] ?\d\d?[-/.]/.test(text),
    async (cells) => provenOrder((await surveyDates(cells, false))?.days ?? []),
  );
  const years = fromColumns(isYear, async (cells) =>
    (await mostlyFit(cells, isYear)) ? yearsByRow(cells) : undefined,
  );
  return {
    defaults,
    separator: table.separator,
    decimalMark: async (except) =>
      agreed([...(await marks())].flatMap(([codes, mark]) => (codes === except.codes ? [] : [mark]))),
    dateOrder: async () => agreed([...(await orders()).values()]),
    yearColumns: async () => [...(await years()).values()],
  };
}

async function yearsByRow({ texts, codes, pacer }: Cells): Promise<Int16Array> {
  const [years, byRow] = [new Int16Array(texts.length), new Int16Array(codes.length)];
  await pacer.each(texts.length, (index) => (years[index] = isYear(texts[index]) ? parseInt(texts[index]) : 0));
  await pacer.each(codes.length, (row) => (byRow[row] = codes[row] === NO_CODE ? 0 : years[codes[row]]));
  return byRow;
}
