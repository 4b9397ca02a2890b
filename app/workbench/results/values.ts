import { canonicalEdn, type Edn, getField, isRecord, kw, printEdn } from "../../../lib/edn/index.ts";
import type { QueryResult } from "../use-query.ts";

const BY_ID = "db/id";

export interface Cell {
  /** For people: a string without its quotes, an entity by its name. */
  readonly text: string;
  /** The EDN of the id or lookup ref of the entity that the value stands for. */
  readonly entity?: string;
}

export function cellReader({ references, labels }: QueryResult): (value: Edn, column: number) => Cell {
  const names = new Map(labels.map(([id, label]) => [canonicalEdn(id), label]));
  return (value, column) => {
    const by = references[column];
    const text = typeof value === "string" ? value : printEdn(value);
    if (by === null) return { text };
    if (by !== BY_ID) return { text, entity: printEdn([kw(by), value]) };
    const id = isRecord(value) ? (getField(value, BY_ID) ?? value) : value;
    return { text: names.get(canonicalEdn(value)) ?? text, entity: printEdn(id) };
  };
}

export interface ChartShape {
  /** `bars` has a label for each row; `points` has a number or an instant. */
  readonly kind: "bars" | "points";
  readonly x: number;
  readonly y: number;
}

/** A chart suits a result that measures something: its last numeric column, against its first other one. */
export function chartShapeOf({ columns, rows, references }: QueryResult): ChartShape | undefined {
  const all = (column: number, test: (value: Edn) => boolean): boolean =>
    references[column] === null && rows.every((row) => test(row[column]));
  const y = columns.findLastIndex((_, column) => all(column, Number.isFinite));
  const x = columns.findIndex((_, column) => column !== y);
  if (rows.length < 2 || y < 0 || x < 0) return undefined;
  const isScale = all(x, Number.isFinite) || all(x, (value) => value instanceof Date);
  return { kind: isScale ? "points" : "bars", x, y };
}

/** The columns that hold entities. With two or more, each row is a path in a graph. */
export function entityColumns({ references }: QueryResult): number[] {
  return references.flatMap((by, column) => (by === null ? [] : column));
}
