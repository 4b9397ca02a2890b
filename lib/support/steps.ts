/**
 * Long work that pauses with `yield` wherever other work may run, and returns its result at the end. A server runs it
 * with `runYielding`, so that requests are answered meanwhile.
 */
export type Steps<T = void> = Generator<void, T, void>;

/** Runs the steps without a pause. */
export function runAtOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
