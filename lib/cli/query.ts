import { Command, Option } from "commander";
import { hostQueryAsync } from "../datalog/host.ts";
import { type Edn, parseEdn } from "../edn/index.ts";
import { basisOf } from "../http/parameters.ts";
import { snapshotAt } from "../http/snapshots.ts";
import { textFunctionsOf } from "../store/text/index.ts";
import { type OutputFormat, printResult } from "./query-output.ts";
import { promptForQueries } from "./query-prompt.ts";
import { withSystem } from "./with-system.ts";

const FORMATS: readonly OutputFormat[] = ["table", "json", "csv", "tsv", "jsonl", "edn"];

interface Flags {
  format: OutputFormat;
  txId?: string;
  txTime?: string;
  validTime?: string;
}

export const queryCommand: Command = new Command("query")
  .description("run a Datalog query on the store; with no query, open a prompt")
  .argument("[query]", "the query, as EDN")
  .argument("[inputs...]", "a value for each of :in but $, as EDN")
  .addOption(new Option("-f, --format <format>", "how to print the result").choices(FORMATS).default("table"))
  .option("--tx-id <id>", "read as known after this transaction")
  .option("--tx-time <time>", "read as known at this ISO 8601 time")
  .option("--valid-time <time>", "read what was true at this ISO 8601 time")
  .addHelpText(
    "after",
    "\nExample:\n  hero-explorer query '[:find ?n :in $ ?p :where [?h :powers ?p] [?h :name ?n]]' :flight",
  )
  .action((text: string | undefined, inputTexts: string[], { format, txId, txTime, validTime }: Flags) => {
    const times = Object.entries({ "tx-id": txId, "tx-time": txTime, "valid-time": validTime });
    const basis = basisOf(new URLSearchParams(times.flatMap(([name, value]) => (value ? [[name, value]] : []))));
    const inputs: Edn[] = inputTexts.map((input) => parseEdn(input));

    return withSystem(async ({ store, queries }) => {
      if (store.latest() === null) console.error("The store is empty. hero-explorer seed loads the heroes.");
      const run = async (query: string, signal: AbortSignal): Promise<void> => {
        const { db } = await snapshotAt(store, basis);
        const options = { db, functions: textFunctionsOf(store) };
        const answer = await queries.run({ query, signal }, (limits) =>
          hostQueryAsync(query, inputs, { ...limits, ...options }),
        );
        await printResult(answer, format);
      };
      if (text !== undefined) await run(text, new AbortController().signal);
      else if (!(await promptForQueries(run))) process.exitCode = 1;
    });
  });
