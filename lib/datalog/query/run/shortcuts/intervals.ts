import { NONE } from "../../../values/ids.ts";

/** The numbers from `from` to `to`, both included, all give the value with this id. */
interface Interval {
  readonly from: number;
  to: number;
  readonly id: number;
}

const CELLS_PER_INTERVAL = 16;
const MAX_CELLS = 2 ** 16;

/** What is known of a stepwise function: intervals of its argument, in order and apart, and the result for each. */
export class Intervals {
  private known: Interval[] = [];
  /** `known` as columns. `ends` has Infinity after the last. */
  private starts = new Float64Array([Infinity]);
  private ends = new Float64Array([Infinity]);
  private ids = new Int32Array([NONE]);
  /** The line from the first start on is cut into equal cells. For each, the first interval that does not end before it. */
  private firstInCell = new Int32Array(1);
  private cellsPerUnit = 0;

  get size(): number {
    return this.known.length;
  }

  /** Writes the result for each number, or NONE if it is not known. Returns whether all are. */
  find(numbers: Float64Array, count: number, found: Int32Array): boolean {
    const { starts, ends, ids, firstInCell, cellsPerUnit } = this;
    const origin = starts[0];
    const cells = firstInCell.length;
    let areKnown = true;
    for (let row = 0; row < count; row++) {
      const number = numbers[row];
      const cell = (number - origin) * cellsPerUnit;
      let at = cell >= 0 && cell < cells ? firstInCell[cell | 0] : 0;
      if (ends[at] < number && ends[++at] < number) at = firstEnding(ends, at, number);
      const id = starts[at] <= number ? ids[at] : NONE;
      found[row] = id;
      if (id === NONE) areKnown = false;
    }
    return areKnown;
  }

  /** Finds the results for ascending numbers that lie in no interval, with as few calls as halving allows. */
  learn(numbers: Float64Array, call: (number: number) => number): void {
    const learnt: Interval[] = [];
    const split = (from: number, fromId: number, to: number, toId: number): void => {
      if (fromId === toId) learnt.push({ from: numbers[from], to: numbers[to], id: fromId });
      else if (to - from === 1) {
        split(from, fromId, from, fromId);
        split(to, toId, to, toId);
      } else {
        const middle = (from + to) >> 1;
        const id = call(numbers[middle]);
        split(from, fromId, middle, id);
        split(middle, id, to, toId);
      }
    };
    split(0, call(numbers[0]), numbers.length - 1, call(numbers[numbers.length - 1]));
    const merged: Interval[] = [];
    for (const interval of this.known.concat(learnt).sort((a, b) => a.from - b.from)) {
      const last = merged.at(-1);
      if (last?.id === interval.id) last.to = Math.max(last.to, interval.to);
      else if (interval.id !== NONE) merged.push(interval);
    }
    this.index(merged);
  }

  private index(known: Interval[]): void {
    const count = known.length;
    if (count === 0) return;
    this.known = known;
    const starts = (this.starts = new Float64Array(count + 1).fill(Infinity));
    const ends = (this.ends = starts.slice());
    this.ids = new Int32Array(count + 1).fill(NONE);
    for (const [at, { from, to, id }] of known.entries()) [starts[at], ends[at], this.ids[at]] = [from, to, id];
    const cells = Math.min(MAX_CELLS, count * CELLS_PER_INTERVAL);
    const scale = (cells - 1) / (ends[count - 1] - starts[0]);
    this.cellsPerUnit = Number.isFinite(scale) ? scale : 0;
    this.firstInCell = new Int32Array(cells);
    for (let cell = 0, at = 0; cell < cells; cell++) {
      while (at < count - 1 && Math.floor((ends[at] - starts[0]) * this.cellsPerUnit) < cell) at++;
      this.firstInCell[cell] = at;
    }
  }
}

/** The first interval from `from` on that does not end before the number. */
function firstEnding(ends: Float64Array, from: number, number: number): number {
  for (let to = ends.length - 1; from < to;) {
    const middle = (from + to) >>> 1;
    if (ends[middle] < number) from = middle + 1;
    else to = middle;
  }
  return from;
}
