import type { DecimalMark } from "../../files/csv/index.ts";
import type { Edn } from "../../edn/index.ts";

export const COLUMN_TYPES = ["integer", "decimal", "boolean", "date", "month", "instant", "category", "text"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** Of the numbers in `01/02/03`. */
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What a user can say about a column. It is remembered for the next import. */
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
  /** A currency sign or `%` that the cells had. */
  readonly unit?: string;
  /** Set for an integer column of calendar years, which is charted as time. */
  readonly holdsYears?: true;
  /** The field that keeps, as written, the cells that are not of the column's type. Absent if there are none. */
  readonly oddField?: string;
  readonly declared: Declarations;
}

export interface Dataset {
  readonly name: string;
  readonly file: string;
  readonly sha256: string;
  /** A column's field, or one more that numbers the rows. */
  readonly key: string;
  readonly columns: readonly Column[];
}

/** What the file cannot settle. Nothing is imported until each is answered. */
export interface Question {
  readonly field: string;
  readonly line: number;
  readonly message: string;
  /** The option that answers it, as `{field}:{choice}`. */
  readonly option: "decimal" | "date-order" | "century";
  readonly choices: readonly string[];
}

/** A filled cell, or one item of a list. */
export interface Cell {
  /** The index of its row. */
  readonly row: number;
  readonly line: number;
  readonly text: string;
}

/** One way to read a column. */
export interface Reading {
  readonly type: Column["type"];
  /** Undefined for a cell that is not of the type. */
  readonly read: (cell: Cell) => Edn | undefined;
  readonly unit?: string;
  readonly question?: Omit<Question, "field">;
  /** What was taken for granted, for the user to check. */
  readonly assumption?: { readonly line: number; readonly reason: string };
}

export const attributeOf = (dataset: string, field: string): string => `${dataset}/${field}`;

/** Holds the rows' order in the file. A dataset's name has no full stop, so this is no dataset's field. */
export const positionAttribute = (dataset: string): string => `${dataset}.row/position`;

export const numbersItsRows = ({ key, columns }: Pick<Dataset, "key" | "columns">): boolean =>
  !columns.some(({ field }) => field === key);
