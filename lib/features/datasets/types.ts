import type { TableSchema } from "../../files/typing/types.ts";

// The import page takes these from here.
export type { ColumnType, Declarations } from "../../files/typing/types.ts";

/** An imported table, as the catalog stores it. */
export interface Dataset extends TableSchema {
  readonly name: string;
  readonly file: string;
  readonly sha256: string;
}

export const attributeOf = (dataset: string, field: string): string => `${dataset}/${field}`;

/**
 * The attribute that keeps the rows in the file's order. It cannot clash with a column, as no dataset's name has a full
 * stop.
 */
export const positionAttribute = (dataset: string): string => `${dataset}.row/position`;
