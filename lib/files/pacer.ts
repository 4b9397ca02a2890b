import { setImmediate } from "node:timers/promises";
import { checkMemory, type MemoryNeed } from "./memory.ts";

const SLICE_MS = 15;
/** The clock is read once for this many steps of a loop. */
const STEPS_AT_A_TIME = 2048;

/**
 * Runs an import's long loops in short slices. Between two slices other requests are answered, and the import stops if
 * it was cancelled or would not fit in memory.
 */
export class Pacer {
  /** The file being worked on, for messages. */
  file = "";
  private readonly signal: AbortSignal | undefined;
  private readonly reserved = { heap: 0, cells: 0 };
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  /** Counts memory that will be needed later, when the rows are stored. */
  reserve({ heap = 0, cells = 0 }: MemoryNeed): void {
    this.reserved.heap += heap;
    this.reserved.cells += cells;
  }

  /** Throws unless all that is reserved fits, and `need` besides. */
  checkRoom({ heap = 0, cells = 0 }: MemoryNeed = {}): void {
    checkMemory(this.file, { heap: this.reserved.heap + heap, cells: this.reserved.cells + cells });
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.signal?.throwIfAborted();
    this.checkRoom();
    this.sliceEnd = performance.now() + SLICE_MS;
  }

  /** The first index below `count` that passes the test, or -1. */
  async find(count: number, test: (index: number) => boolean): Promise<number> {
    for (let from = 0; from < count; from += STEPS_AT_A_TIME) {
      if (performance.now() > this.sliceEnd) await this.pause();
      const found = findBetween(from, Math.min(count, from + STEPS_AT_A_TIME), test);
      if (found >= 0) return found;
    }
    return -1;
  }

  async some<T>(items: readonly T[], test: (item: T, index: number) => boolean): Promise<boolean> {
    return (await this.find(items.length, (index) => test(items[index], index))) >= 0;
  }

  async every<T>(items: readonly T[], test: (item: T, index: number) => boolean): Promise<boolean> {
    return (await this.find(items.length, (index) => !test(items[index], index))) < 0;
  }

  async each(count: number, visit: (index: number) => void): Promise<void> {
    await this.find(count, (index) => (visit(index), false));
  }
}

function findBetween(from: number, to: number, test: (index: number) => boolean): number {
  for (let index = from; index < to; index++) if (test(index)) return index;
  return -1;
}
