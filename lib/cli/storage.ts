import { Command } from "commander";
import type * as Storage from "../store/index.ts";

type Task = (storage: typeof Storage, options: Storage.StoreOptions) => Promise<Storage.Verdict>;

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** These commands start no system: they must work on a store that is too damaged to open. */
async function report(task: Task, success: (contents: string) => string, failure: string): Promise<void> {
  const { readSettings, storeOptions } = await import("../settings.ts");
  const options = storeOptions(readSettings(process.env));
  const { transactions, documents, problems } = await task(await import("../store/index.ts"), options);
  if (problems.length === 0) {
    console.log(success(`${counted(transactions, "transaction")} and ${counted(documents, "document")}`));
    return;
  }
  console.log([...problems, `${failure}: ${counted(problems.length, "problem")}.`].join("\n"));
  process.exitCode = 1;
}

export const verifyCommand = new Command("verify")
  .description("check every log entry and document against its hash, and name any that is changed or missing")
  .action(() =>
    report(
      (storage, options) => storage.verifyStore(options),
      (contents) => `The store is sound: ${contents}.`,
      "The store is damaged",
    ),
  );

export const backupCommand = new Command("backup")
  .description("copy the store into one SQLite file, even while the server runs")
  .argument("[file]", "the file to create (default: hero-explorer-backup-TIME.db)")
  .action((file: string = `hero-explorer-backup-${new Date().toISOString().replace(/[-:]|\.\d+/g, "")}.db`) =>
    report(
      (storage, options) => storage.backUpStore(options, file),
      (contents) => `Backed up ${contents} to ${file}.`,
      `${file} was written, and has the store's damage`,
    ),
  );

export const restoreCommand = new Command("restore")
  .description("copy a backup into the empty store at DATABASE_URL, on SQLite or PostgreSQL")
  .argument("<file>", "a file that backup wrote")
  .action((file: string) =>
    report(
      (storage, options) => storage.restoreStore(file, options),
      (contents) => `Restored ${contents} from ${file}.`,
      `Nothing was restored, as ${file} is damaged`,
    ),
  );
