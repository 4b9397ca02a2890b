import { type Edn, fitsNumber, isVector, List } from "../../edn/index.ts";
import { FIRST_LOCAL, NONE } from "./ids.ts";
import type { ValueTable } from "./table.ts";
import { ValueMap } from "./value-map.ts";

/** Extends a database's value table for one query, with ids for the constants and computed values that it lacks. */
export class LocalValueTable {
  readonly table: ValueTable;
  /**
   * The shared table's next id when the query began. Transactions may add values while the query is paused; those ids
   * are ignored, because the query may have given the same value a local id already.
   */
  private readonly firstUnseen: number;
  private readonly locals: Edn[] = [];
  private localIds: ValueMap<number> | undefined;

  constructor(table: ValueTable) {
    this.table = table;
    this.firstUnseen = table.nextId;
  }

  get localCount(): number {
    return this.locals.length;
  }

  encode(value: unknown): number {
    const shared = this.table.find(value ?? null);
    if (shared >= 0 || (shared !== NONE && shared < this.firstUnseen)) return shared;
    const local = typeof value === "bigint" && fitsNumber(value) ? Number(value) : (value ?? null);
    this.localIds ??= new ValueMap();
    const known = this.localIds.get(local);
    if (known !== undefined) {
      // A list and the equal vector share an id. Keep the vector, as only it can be read by index with `get`.
      if (isVector(local) && this.decode(known) instanceof List) this.locals[known - FIRST_LOCAL] = local;
      return known;
    }
    const id = this.append(local as Edn);
    this.localIds.set(local, id);
    return id;
  }

  /**
   * Gives the value a new id without looking for an existing one. The id can be decoded, but not compared for equality.
   */
  append(value: Edn): number {
    return FIRST_LOCAL + this.locals.push(value) - 1;
  }

  decode(id: number): Edn {
    return id < FIRST_LOCAL ? this.table.decode(id) : this.locals[id - FIRST_LOCAL];
  }
}
