import type { PlanStep } from "../types.ts";

/** Rows and time of a step, summed over all the times it ran, with the steps inside it. */
export class Profile {
  private readonly operation: string;
  private readonly clause: string;
  private readonly children = new Map<unknown, Profile>();
  private estimatedRows = 0;
  private actualRows = 0;
  private timeMs = 0;
  private startedAt = 0;

  constructor(operation: string, clause: string) {
    this.operation = operation;
    this.clause = clause;
  }

  /** Starts the clock of the step inside this one that `key` identifies. */
  start(key: unknown, operation: string, clause: string): Profile {
    const child = this.children.get(key) ?? new Profile(operation, clause);
    this.children.set(key, child);
    return child.begin();
  }

  /** Starts the clock again. */
  begin(): this {
    this.startedAt = performance.now();
    return this;
  }

  stop(estimatedRows: number, actualRows: number): void {
    this.add(estimatedRows, actualRows, performance.now() - this.startedAt);
  }

  add(estimatedRows: number, actualRows: number, timeMs: number): void {
    this.timeMs += timeMs;
    this.estimatedRows += estimatedRows;
    this.actualRows += actualRows;
  }

  get steps(): PlanStep[] {
    return Array.from(this.children.values(), ({ operation, clause, estimatedRows, actualRows, timeMs, steps }) => ({
      operation,
      clause,
      estimatedRows: Math.round(Math.min(estimatedRows, Number.MAX_SAFE_INTEGER)),
      actualRows,
      timeMs: Math.round(timeMs * 1000) / 1000,
      steps,
    }));
  }
}
