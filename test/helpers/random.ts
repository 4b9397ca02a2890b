import { randomLcg } from "d3";

/** Seeded choices, so that a failing run can be repeated. */
export class Random {
  /** From 0 up to, but without, 1. */
  readonly next: () => number;

  constructor(seed: number) {
    // Neighbouring seeds would give a linear generator nearly the same first numbers.
    const mixed = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d);
    this.next = randomLcg((Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) >>> 0) / 2 ** 32);
  }

  /** From `least` to `most`, both included. */
  int(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.int(0, choices.length - 1)];
  }

  /** Between `least` and `most` results of `make`. */
  some<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.int(least, most) }, (_, index) => make(index));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.next() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }
}
