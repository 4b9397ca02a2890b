/**
 * Long work that pauses with `yield` wherever other work may run, and returns its result at the end. A query pauses
 * when its budget says so. Other tasks are run with `runYielding`, so that requests are answered meanwhile.
 */
export type Task<T = void> = Generator<void, T, void>;

/** Runs the task without a pause. */
export function runAtOnce<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
