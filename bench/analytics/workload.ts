import type { Db } from "../../lib/datalog/index.ts";

export type Cell = number | string | Date;

export interface Column {
  /** A `ref` holds the id of a row of another table. */
  readonly type: "integer" | "double" | "text" | "instant" | "ref";
  readonly cells: readonly Cell[];
  /** Whether a workload searches by it, so that SQLite gets an index on it. */
  readonly indexed?: true;
}

/** In Datalog each row is an entity, and the column `price` of the table `item` is the attribute `:item/price`. */
export interface Table {
  readonly name: string;
  /** The id of the first row. The others follow it. */
  readonly firstId: number;
  readonly columns: Readonly<Record<string, Column>>;
}

/** In SQL a table with the columns `a` and `b`, and in Datalog an attribute of many references. No pair repeats. */
export interface Edges {
  readonly name: string;
  readonly pairs: readonly (readonly [a: number, b: number])[];
}

export interface Dataset {
  readonly tables?: readonly Table[];
  readonly edges?: readonly Edges[];
}

export type Rows = readonly (readonly unknown[])[];

/** Runs a statement, which is prepared the first time that it is seen. */
export type Sql = (statement: string, ...parameters: number[]) => Promise<Rows>;

/** Both sides of a workload give the same rows. They are few, so that no driver's speed at making rows is measured. */
export interface Workload {
  readonly name: string;
  /** Returns the timed part. */
  datalog(db: Db): () => Rows;
  sql(run: Sql, peer: "DuckDB" | "SQLite"): () => Promise<Rows>;
}

/** Workloads on the same data. */
export interface Suite {
  readonly name: string;
  data(): Dataset;
  readonly workloads: readonly Workload[];
}
