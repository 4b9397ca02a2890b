// Turns nested records into columns, for JSON and Parquet alike.
//
//   {"id": 1, "to": {"city": "Oslo"}, "tags": ["a", "b"], "lines": [{"sku": 7}]}
//
//   id    to.city    tags              lines
//   1     Oslo       a list: a, b      text: [{"sku":7}]

import { normalized } from "../csv/text.ts";
import { isCellTooLarge } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { ColumnsBuilder } from "../table/columns.ts";
import { copied } from "../table/dictionary.ts";
import { CellKind, type TextRows, withoutRows } from "../table/text-table.ts";

/** A single value, as the text and `CellKind` of a cell. */
export class Scalar {
  readonly text: string;
  readonly kind: number;

  constructor(text: string, kind: number) {
    this.text = text;
    this.kind = kind;
  }

  toJSON(): unknown {
    if (this.kind === CellKind.boolean) return this.text === "true";
    const isNumber = this.kind & (CellKind.number | CellKind.decimal) && String(Number(this.text)) === this.text;
    return isNumber ? Number(this.text) : this.text;
  }
}

/** Turns a value that is no array and no plain object into a cell. `path` names its column. */
export type ScalarReader = (value: unknown, path: string) => Scalar;

/** What is nested deeper than this is kept as JSON text. */
const DEEPEST = 8;

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

const isArray = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof Uint8Array));

const isNothing = (value: unknown): boolean => value === null || value === undefined;

const pathTo = (parent: string, name: string): string => (parent === "" ? name : `${parent}.${name}`);

export class Flattener {
  private readonly reading: Reading;
  private readonly readScalar: ScalarReader;
  private readonly columns: ColumnsBuilder;
  private readonly indexes = new Map<string, number>();
  private readonly keptAsJson = new Set<string>();
  private readonly badRows = new Set<number>();

  constructor(reading: Reading, readScalar: ScalarReader) {
    this.reading = reading;
    this.readScalar = readScalar;
    this.columns = new ColumnsBuilder(reading.pacer);
  }

  addRow(line: number): number {
    return this.columns.addRow(line);
  }

  /** Puts a value into a row, under `path` or the paths below it. A whole record has the path "". */
  set(row: number, line: number, path: string, value: unknown, depth = 0): void {
    if (isPlainObject(value) && depth < DEEPEST) {
      for (const name in value) this.set(row, line, pathTo(path, name), value[name], depth + 1);
      return;
    }
    let index = this.indexes.get(path);
    if (index === undefined) this.indexes.set(path, (index = this.columns.addColumn()));
    if (isNothing(value)) return;
    const { text, kind } = this.cellOf(value, path, line);
    if (!isCellTooLarge(text, this.reading.limits)) return this.columns.set(row, index, text, kind);
    if (!this.badRows.has(row)) this.reading.cellTooLarge(line, index + 1);
    this.badRows.add(row);
  }

  /** To be called after each chunk of the file. */
  async pause(): Promise<void> {
    this.columns.detach();
    await this.reading.pacer.pause();
  }

  async finish(): Promise<TextRows> {
    const { columns, lines } = this.columns.finish();
    const paths = copied([...this.indexes.keys()]);
    // A null in place of an object has made a column that the object's own columns stand for.
    const parents = new Set(
      paths.flatMap((path) => [...path.matchAll(/\./g)].map(({ index }) => path.slice(0, index))),
    );
    const isKept = (_: unknown, index: number): boolean =>
      columns[index].texts.length > 0 || !parents.has(paths[index]);
    const table = { header: paths.filter(isKept), columns: columns.filter(isKept), lines };
    return withoutRows(table, [...this.badRows], this.reading.pacer);
  }

  private cellOf(value: unknown, path: string, line: number): Pick<Scalar, "text" | "kind"> {
    const scalar = (one: unknown): Scalar => {
      const read = this.readScalar(one, path);
      return typeof one === "number" ? read : new Scalar(normalized(read.text).trim(), read.kind);
    };
    if (!isArray(value) && !isPlainObject(value)) return scalar(value);
    const items = isArray(value) ? Array.from(value).filter((item) => !isNothing(item)) : [value];
    if (!items.some((item) => isArray(item) || isPlainObject(item))) {
      const cells = items.map(scalar).filter(({ text }) => text !== "");
      const kind = cells.reduce<number>((kinds, cell) => kinds | cell.kind, CellKind.list);
      return { text: cells.length > 0 ? JSON.stringify(cells.map(({ text }) => text)) : "", kind };
    }
    if (!this.keptAsJson.has(path)) {
      this.keptAsJson.add(path);
      this.reading.assume(line, "An array of objects or of arrays is kept whole, as JSON text.");
    }
    return { text: JSON.stringify(this.plain(value, path)), kind: CellKind.text };
  }

  private plain(value: unknown, path: string): unknown {
    if (isArray(value)) return Array.from(value, (item) => this.plain(item, path));
    if (!isPlainObject(value)) return isNothing(value) ? null : this.readScalar(value, path);
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, this.plain(item, pathTo(path, name))]),
    );
  }
}
