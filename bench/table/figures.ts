import { median } from "d3-array";
import { timeOnce } from "../measure.ts";

/** What one run measured: milliseconds or bytes, by name, in the order of the printed table. */
export interface Figures {
  readonly ms: Record<string, number>;
  readonly bytes: Record<string, number>;
  /** Each question's rows, as text. */
  readonly answers: Record<string, string[][]>;
}

/** The files of one run. */
export interface Job {
  readonly shape: string;
  readonly folder: string;
  readonly file: string;
  readonly changedFile: string;
}

const REPEATS = 7;
const SLOW_REPEATS = 3;

export const newFigures = (): Figures => ({ ms: {}, bytes: {}, answers: {} });

/** The median of a few times, for a step that takes seconds. One time alone varies by a quarter on a shared machine. */
export async function medianOfFew(time: () => Promise<number>): Promise<number> {
  const times: number[] = [];
  while (times.length < SLOW_REPEATS) times.push(await time());
  return median(times) ?? NaN;
}

/** Asks a question for the first time, and then again and again. Neither side keeps a cache of results. */
export async function timeQuestion(figures: Figures, name: string, ask: () => Promise<unknown[][]>): Promise<void> {
  const first = await timeOnce(ask);
  const times: number[] = [];
  for (let count = 0; count < REPEATS; count++) times.push((await timeOnce(ask)).ms);
  figures.ms[name] = median(times) ?? NaN;
  figures.ms[`${name}, the first time`] = first.ms;
  figures.answers[name] = first.value.map((row) => row.map(String));
}
