import { once } from "node:events";
import { SingleBar } from "cli-progress";
import { type Edn, toJson } from "../edn/index.ts";

type Progress = (step: string, fraction: number) => void;

/** Shows the work's progress on standard error: a bar on a terminal, and elsewhere a line for each step. */
export async function withProgress<T>(work: (onProgress: Progress) => Promise<T>): Promise<T> {
  const bar = new SingleBar({
    format: "{bar} {percentage}% {step}",
    barsize: 30,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: true,
    linewrap: true,
  });
  let shown: string | undefined;
  bar.start(1, 0, { step: "" });
  try {
    return await work((step, fraction) => {
      if (process.stderr.isTTY) bar.update(fraction, { step: printable(step) });
      else if (step !== shown) console.error(`${String(Math.floor(fraction * 100)).padStart(3)}% ${printable(step)}`);
      shown = step;
    });
  } finally {
    bar.stop();
  }
}

/** Replaces control characters with spaces, so that text from a file cannot send escape sequences to the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}+/gu, " ");

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

/** Writes to standard output, and waits for it to drain if its buffer is full. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export async function printJsonLines(values: Iterable<Edn>): Promise<void> {
  for (const value of values) await print(`${JSON.stringify(toJson(value))}\n`);
}

export const warn = (message: string): void => console.error(printable(`Warning: ${message}`));

export function warnAt(file: string, line: number, column: string | undefined, reason: string): void {
  warn(`${file}, line ${line}${column === undefined ? "" : `, column ${column}`}: ${reason}`);
}
