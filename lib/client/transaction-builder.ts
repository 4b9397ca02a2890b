import { type Edn, type EdnRecord, kw } from "../edn/index.ts";

export type Document = EdnRecord & { readonly "xt/id": Edn };

/** From `start` up to, but without, `end`. With no range, a change holds from the time of its transaction. */
export interface ValidRange {
  readonly start: Date;
  readonly end?: Date;
}

const boundsOf = (range?: ValidRange): Date[] => (range ? [range.start, ...(range.end ? [range.end] : [])] : []);

/** Operations that commit together or not at all. Each method gives a new transaction. */
export class Transaction {
  readonly operations: readonly Edn[];

  constructor(operations: readonly Edn[]) {
    this.operations = operations;
  }

  put(document: Document, range?: ValidRange): Transaction {
    return this.adding("put", document, ...boundsOf(range));
  }

  delete(id: Edn, range?: ValidRange): Transaction {
    return this.adding("delete", id, ...boundsOf(range));
  }

  /** Aborts the transaction unless the entity is exactly `expected`, or is absent if that is null. */
  match(id: Edn, expected: Document | null, validTime?: Date): Transaction {
    return this.adding("match", id, expected, ...(validTime ? [validTime] : []));
  }

  /** Erases the entity and all of its past. */
  evict(id: Edn): Transaction {
    return this.adding("evict", id);
  }

  /** Calls the transaction function stored under `id`. */
  call(id: Edn, ...args: Edn[]): Transaction {
    return this.adding("fn", id, ...args);
  }

  private adding(name: string, ...args: Edn[]): Transaction {
    return new Transaction([...this.operations, [kw(`xtdb.api/${name}`), ...args]]);
  }
}

export function transaction(): Transaction {
  return new Transaction([]);
}
