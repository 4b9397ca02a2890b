import { createInterface } from "node:readline";
import { EdnError, parseEdn } from "../edn/index.ts";
import { describeError } from "./describe-error.ts";

const PROMPT = "datalog> ";
const CONTINUATION = "     ... ";

/**
 * Reads queries from standard input until it ends. A query may span lines. Resolves to false if the input was piped and
 * a query failed.
 */
export async function promptForQueries(run: (query: string, signal: AbortSignal) => Promise<void>): Promise<boolean> {
  const isTerminal = process.stdin.isTTY;
  const lines = createInterface({ input: process.stdin, output: isTerminal ? process.stderr : undefined });
  let pending = "";
  let running: AbortController | undefined;
  let allSucceeded = true;
  let isOpen = true;

  const prompt = (): void => {
    lines.setPrompt(pending ? CONTINUATION : PROMPT);
    if (isTerminal && isOpen) lines.prompt();
  };
  const runPending = async (): Promise<void> => {
    running = new AbortController();
    await run(pending, running.signal).catch((thrown: unknown) => {
      console.error(describeError(thrown));
      allSucceeded = false;
    });
    running = undefined;
    pending = "";
  };

  lines.on("close", () => (isOpen = false));
  lines.on("SIGINT", () => (running ? running.abort() : lines.close()));
  if (isTerminal) console.error("Type a query, such as [:find ?name :where [_ :name ?name] :limit 5]. Ctrl+D leaves.");
  prompt();
  for await (const line of lines) {
    if (!pending && ["exit", "quit"].includes(line.trim())) break;
    if (pending || !/^\s*(;|$)/.test(line)) pending += `${line}\n`;
    if (pending && !isUnfinished(pending)) await runPending();
    prompt();
  }
  lines.close();
  if (pending) await runPending();
  return allSucceeded || isTerminal;
}

function isUnfinished(text: string): boolean {
  try {
    parseEdn(text);
    return false;
  } catch (error) {
    return error instanceof EdnError && error.message.includes("is never closed");
  }
}
