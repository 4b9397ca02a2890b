import type { Slot } from "../check/program.ts";
import type { Budget, Task } from "../limits.ts";
import { RowsByKey } from "./rows-by-key.ts";
import { crossJoin } from "./operators/cross.ts";
import { boundColumn, columnsAt, type Matches, NO_MATCHES, type Relation, type Rows } from "./relation.ts";
import { TupleSet } from "./tuple-set.ts";

interface HashIndex {
  readonly keys: TupleSet;
  readonly rowsByKey: RowsByKey;
}

/** The build side of a hash join. It builds a hash index for each set of slots that it is joined on. */
export class JoinTable {
  readonly rows: Rows;
  /** Whether any value in the rows is a lookup ref or an ident. */
  readonly hasEntityNames: boolean;
  private readonly slots: readonly Slot[];
  private readonly lasting: boolean;
  private readonly indexes = new Map<string, HashIndex>();

  constructor(rows: Rows, slots: readonly Slot[], lasting: boolean, hasEntityNames = false) {
    this.lasting = lasting;
    this.rows = rows;
    this.slots = slots;
    this.hasEntityNames = hasEntityNames;
  }

  *join(budget: Budget, input: Relation): Task<Matches> {
    const { rows, slots } = this;
    if (rows.size === 0) return NO_MATCHES;
    const shared = slots.filter((slot, at) => boundColumn(input, slot) && slots.indexOf(slot) === at);
    if (shared.length === 0) return yield* crossJoin(budget, input, rows, slots);
    const { keys, rowsByKey } = this.indexes.get(shared.join()) ?? (yield* this.index(budget, shared));
    const numbers = yield* keys.find({ size: input.size, columns: columnsAt(input, shared) });
    const isRest = (_: unknown, at: number): boolean => !shared.includes(slots[at]) || slots.indexOf(slots[at]) < at;
    return yield* rowsByKey.join(numbers, input.size, rows.columns.filter(isRest), slots.filter(isRest));
  }

  private *index(budget: Budget, shared: readonly Slot[]): Task<HashIndex> {
    const { size, columns } = this.rows;
    const index = {
      keys: new TupleSet(budget, shared.length, this.lasting),
      rowsByKey: new RowsByKey(budget, this.lasting),
    };
    const numbers = budget.ints(size);
    yield* index.keys.add({ size, columns: shared.map((slot) => columns[this.slots.indexOf(slot)]) }, numbers);
    yield* index.rowsByKey.add(numbers, size, index.keys.size);
    this.indexes.set(shared.join(), index);
    return index;
  }
}
