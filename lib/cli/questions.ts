import { createInterface } from "node:readline/promises";
import type { Readable, Writable } from "node:stream";
import type { ImportOptions, PreparedImport } from "../features/datasets/index.ts";
import { printable } from "./output.ts";

/**
 * Asks each open question, and returns the options with the answers added. Undefined if the input ends first, as with
 * Ctrl-D.
 */
export async function askQuestions(
  imports: readonly PreparedImport[],
  options: ImportOptions,
  terminal: { input: Readable; output: Writable } = { input: process.stdin, output: process.stderr },
): Promise<ImportOptions | undefined> {
  const prompt = createInterface(terminal);
  const lines = prompt[Symbol.asyncIterator]();
  let answered = options;
  try {
    for (const { dataset, questions } of imports) {
      for (const { field, line, message, option, choices } of questions) {
        terminal.output.write(`${printable(`${dataset.file}, line ${line}, column ${field}: ${message}`)}\n`);
        prompt.setPrompt(`Answer ${choices.join(", ")}, or text to keep the column as written: `);
        const isValid = (text: string): boolean =>
          [...choices, "text"].includes(text) || (option === "century" && /^[12]\d{3}$/.test(text));
        let answer = "";
        while (!isValid(answer)) {
          prompt.prompt();
          const next = await lines.next();
          if (next.done) return undefined;
          answer = next.value.trim().toLowerCase();
        }
        const name = answer === "text" ? "type" : option;
        answered = { ...answered, [name]: [...(answered[name] ?? []), `${dataset.name}/${field}:${answer}`] };
      }
    }
    return answered;
  } finally {
    prompt.close();
  }
}
