import { NO_CODE } from "../../datalog/host.ts";
import type { Pacer } from "../pacer.ts";
import { TextDictionary } from "./dictionary.ts";
import type { TextColumn } from "./text-table.ts";

interface GrowingColumn {
  readonly dictionary: TextDictionary;
  codes: Int32Array;
  kinds: number;
}

const FIRST_CAPACITY = 16;
/** Memory is checked each time that a wide table has gained this many columns. */
const COLUMNS_AT_A_TIME = 64;

/** Collects cells into columns of codes, so that no row is ever kept as strings. */
export class ColumnsBuilder {
  rowCount = 0;
  private readonly pacer: Pacer;
  private readonly columns: GrowingColumn[] = [];
  private lines = new Int32Array(FIRST_CAPACITY);

  constructor(pacer: Pacer) {
    this.pacer = pacer;
  }

  /** Adds an empty column, and returns its index. */
  addColumn(): number {
    this.pacer.reserve({ cells: this.rowCount });
    if (this.columns.length % COLUMNS_AT_A_TIME === 0) this.pacer.checkRoom();
    const codes = new Int32Array(this.lines.length).fill(NO_CODE);
    return this.columns.push({ dictionary: new TextDictionary(), codes, kinds: 0 }) - 1;
  }

  /** Adds an empty row, and returns its index. */
  addRow(line: number): number {
    if (this.rowCount === this.lines.length) this.grow();
    this.pacer.reserve({ cells: this.columns.length });
    this.lines[this.rowCount] = line;
    return this.rowCount++;
  }

  /** A column's cells must be set in the order of their rows. */
  set(row: number, index: number, text: string, kind = 0): void {
    if (text === "") return;
    const column = this.columns[index];
    column.codes[row] = column.dictionary.add(text);
    column.kinds |= kind;
  }

  /** To be called after each chunk of the file, so that the chunk can be freed. */
  detach(): void {
    for (const { dictionary } of this.columns) dictionary.detach();
  }

  finish(): { columns: TextColumn[]; lines: Int32Array } {
    this.detach();
    const columns = this.columns.splice(0).map(({ dictionary, codes, kinds }) => ({
      texts: dictionary.texts,
      codes: codes.subarray(0, this.rowCount),
      kinds,
    }));
    return { columns, lines: this.lines.subarray(0, this.rowCount) };
  }

  private grow(): void {
    const longer = (array: Int32Array): Int32Array<ArrayBuffer> => {
      const copy = new Int32Array(Math.ceil(array.length * 1.5)).fill(NO_CODE, array.length);
      copy.set(array);
      return copy;
    };
    this.lines = longer(this.lines);
    for (const column of this.columns) column.codes = longer(column.codes);
  }
}
