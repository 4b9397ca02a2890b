import { type Edn, fitsNumber } from "../../edn/index.ts";
import { FIRST_LOCAL, NONE } from "./ids.ts";
import type { ValueTable } from "./table.ts";
import { ValueMap } from "./value-map.ts";

/** Ids for one query: those of a shared table, and its own for constants and computed values that the table lacks. */
export class ValueScope {
  readonly table: ValueTable;
  /** The table may grow while a query waits its turn. What arrives later is ignored, so no value gets two ids. */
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
    if (known !== undefined) return known;
    const id = this.append(local as Edn);
    this.localIds.set(local, id);
    return id;
  }

  /** A new id, even if the value has one already. So it is fit for decoding, and not for testing equality. */
  append(value: Edn): number {
    return FIRST_LOCAL + this.locals.push(value) - 1;
  }

  decode(id: number): Edn {
    return id < FIRST_LOCAL ? this.table.decode(id) : this.locals[id - FIRST_LOCAL];
  }
}
