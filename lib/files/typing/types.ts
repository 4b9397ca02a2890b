import type { ColumnVector } from "../../datalog/host.ts";
import type { Edn } from "../../edn/index.ts";
import type { DecimalMark } from "../cells/numbers.ts";
import type { DateOrder } from "../cells/written-dates.ts";
import type { FileLayout } from "../table/text-table.ts";
import type { ReadNote } from "../types.ts";

export const COLUMN_TYPES = ["integer", "decimal", "boolean", "date", "month", "instant", "category", "text"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** What the user has declared about a column, in place of what would be detected. It also applies to later imports. */
export interface Declarations {
  readonly type?: ColumnType;
  /** What separates the items of a list; empty for whichever of `;`, `|` and `,` the column uses. */
  readonly list?: string;
  /** `heroes`, or a dataset's name. */
  readonly reference?: string;
  readonly decimal?: DecimalMark;
  readonly "date-order"?: DateOrder;
  /** The first of the hundred years that two-digit years fall in. */
  readonly century?: number;
}

export interface Column {
  readonly field: string;
  /** The header as written. */
  readonly label: string;
  readonly type: ColumnType | "reference";
  /** The currency, `%` or unit of measure that the cells had. */
  readonly unit?: string;
  /** Set for an integer column of calendar years, which is charted as time. */
  readonly holdsYears?: true;
  /**
   * The extra field for the column's odd values: cells that are not of its type, such as `n/a` among numbers. They are
   * kept as written. Absent if there are none.
   */
  readonly oddField?: string;
  readonly declared: Declarations;
}

export interface TableSchema {
  /** The field that tells the rows apart. If no column has this field, it is an added one that holds row numbers. */
  readonly key: string;
  readonly columns: readonly Column[];
}

/** An ambiguity that only the user can resolve, such as whether 01/02/2024 is in January. It blocks the import. */
export interface Question {
  readonly field: string;
  readonly line: number;
  readonly message: string;
  /** The option that answers it, as `{field}:{choice}`. */
  readonly option: "decimal" | "date-order" | "century";
  readonly choices: readonly string[];
}

/** A cell, or one item of a list, that is not of its column's type. */
export interface OddCell {
  readonly line: number;
  readonly text: string;
}

/** A guess that the import report mentions, such as that times are in UTC. */
export interface Assumption {
  readonly line: number;
  readonly reason: string;
}

/** Turns the cells of one column into values of one type. */
export interface ColumnParser {
  readonly type: Column["type"];
  /**
   * The value of the distinct text with this index, or undefined if it is not of the type. A time is in milliseconds.
   * Only a date depends on its row, where another column gives its century.
   */
  readonly read: (index: number, row: number) => Edn | undefined;
  readonly unit?: string;
  readonly question?: Omit<Question, "field">;
  readonly assumptions?: readonly Assumption[];
}

export interface TypedColumn extends Column {
  /** By row. A list's value is an array, and a reference's is its target's key. */
  readonly values: ColumnVector;
  /** The first few of the `oddCount` odd values, for the report. */
  readonly odd: readonly OddCell[];
  readonly oddCount: number;
  /** The value of `oddField`, by row index. */
  readonly oddValues: ReadonlyMap<number, Edn>;
  readonly question?: Question;
  readonly assumptions: readonly Assumption[];
}

export interface TypedTable extends FileLayout {
  readonly key: string;
  readonly columns: readonly TypedColumn[];
  readonly rowCount: number;
  /** If the key is an added row number, that of the first row. It is 1 unless the rows are appended to others. */
  readonly firstRowNumber: number;
  readonly notes: readonly (ReadNote & { readonly field?: string })[];
}

/** Whether the key is an added row number, and not one of the columns of the file. */
export const numbersItsRows = ({ key, columns }: TableSchema): boolean => !columns.some(({ field }) => field === key);
