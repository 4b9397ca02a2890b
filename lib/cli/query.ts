import { hostQueryAsync } from "../datalog/host.ts";
import { type Edn, parseEdn } from "../edn/index.ts";
import { basisOf } from "../http/parameters.ts";
import { queryLimitsOf } from "../http/query-queue.ts";
import { snapshotAt } from "../http/snapshots.ts";
import { readSettings } from "../support/settings.ts";
import { textFunctionsOf } from "../search/index.ts";
import { type OutputFormat, printResult } from "./query-output.ts";
import { promptForQueries } from "./query-prompt.ts";
import { withStore } from "./with-store.ts";

export interface QueryFlags {
  readonly format: OutputFormat;
  readonly txId?: string;
  readonly txTime?: string;
  readonly validTime?: string;
}

export function query(text: string | undefined, inputTexts: readonly string[], flags: QueryFlags): Promise<void> {
  const settings = readSettings(process.env);
  const times = Object.entries({ "tx-id": flags.txId, "tx-time": flags.txTime, "valid-time": flags.validTime });
  const basis = basisOf(new URLSearchParams(times.flatMap(([name, value]) => (value ? [[name, value]] : []))));
  const inputs = inputTexts.map(parseInput);

  return withStore(settings, async (store) => {
    if (store.latest() === null) console.error("The store is empty. hero-explorer seed loads the heroes.");
    const run = async (query: string, signal?: AbortSignal): Promise<void> => {
      const { db } = await snapshotAt(store, basis);
      const options = { ...queryLimitsOf(settings), db, functions: textFunctionsOf(store), signal };
      await printResult(await hostQueryAsync(query, inputs, options), flags.format);
    };
    if (text !== undefined) await run(text);
    else if (!(await promptForQueries(run))) process.exitCode = 1;
  });
}

/**
 * Reads an input as EDN, except that text starting with a letter is a string: the shell has removed the quotes from
 * `"Black Panther"`. `nil`, `true` and `false` keep their meaning.
 */
function parseInput(text: string): Edn {
  return /^(?!(?:nil|true|false)$)\p{L}/u.test(text) ? text : parseEdn(text);
}
