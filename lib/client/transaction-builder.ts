import { type Edn, type EdnRecord, kw } from "../edn/index.ts";

/**
 * An entity's whole content, with its id under `xt/id`.
 * @example const storm: Document = { "xt/id": kw("storm"), name: "Storm" };
 */
export type Document = EdnRecord & { readonly "xt/id": Edn };

/** From `start` (inclusive) to `end` (exclusive). With no range, a change holds from the time of its transaction. */
export interface ValidRange {
  readonly start: Date;
  readonly end?: Date;
}

const boundsOf = (range?: ValidRange): Date[] => (range ? [range.start, ...(range.end ? [range.end] : [])] : []);

/**
 * Operations that commit together or not at all. Each method returns a new transaction.
 * @example const createOnce: Transaction = transaction().match(kw("storm"), null).put({ "xt/id": kw("storm") });
 */
export class Transaction {
  readonly operations: readonly Edn[];

  constructor(operations: readonly Edn[]) {
    this.operations = operations;
  }

  put(document: Document, range?: ValidRange): Transaction {
    return this.append("put", document, ...boundsOf(range));
  }

  delete(id: Edn, range?: ValidRange): Transaction {
    return this.append("delete", id, ...boundsOf(range));
  }

  /** Aborts the transaction unless the entity is exactly `expected`, or is absent if that is null. */
  match(id: Edn, expected: Document | null, validTime?: Date): Transaction {
    return this.append("match", id, expected, ...(validTime ? [validTime] : []));
  }

  /** Erases the entity and all of its past. */
  evict(id: Edn): Transaction {
    return this.append("evict", id);
  }

  /** Calls the transaction function stored under `id`. */
  call(id: Edn, ...args: Edn[]): Transaction {
    return this.append("fn", id, ...args);
  }

  private append(name: string, ...args: Edn[]): Transaction {
    return new Transaction([...this.operations, [kw(`xtdb.api/${name}`), ...args]]);
  }
}

/**
 * Starts an empty transaction.
 * @example await client.documents.submit(transaction().put({ "xt/id": kw("storm"), name: "Storm" }));
 */
export function transaction(): Transaction {
  return new Transaction([]);
}
