import {
  backUpStore,
  restoreStore,
  type StoreOptions,
  storeOptions,
  type VerifyReport,
  verifyStore,
} from "../store/index.ts";
import { counted } from "./output.ts";
import { readSettings } from "../support/settings.ts";

// These commands read the tables without `openStore`, so that they work on a store that is too damaged to index.

const options = (): StoreOptions => storeOptions(readSettings(process.env));

function report(
  { transactions, documents, problems }: VerifyReport,
  success: (contents: string) => string,
  failure: string,
): void {
  if (problems.length === 0) {
    console.log(success(`${counted(transactions, "transaction")} and ${counted(documents, "document")}`));
    return;
  }
  console.log([...problems, `${failure}: ${counted(problems.length, "problem")}.`].join("\n"));
  process.exitCode = 1;
}

export async function verify(): Promise<void> {
  report(await verifyStore(options()), (contents) => `The store is sound: ${contents}.`, "The store is damaged");
}

export async function backUp(
  file = `hero-explorer-backup-${new Date().toISOString().replace(/[-:]|\.\d+/g, "")}.db`,
): Promise<void> {
  report(
    await backUpStore(options(), file),
    (contents) => `Backed up ${contents} to ${file}.`,
    `${file} was written, and has the store's damage`,
  );
}

export async function restore(file: string): Promise<void> {
  report(
    await restoreStore(file, options()),
    (contents) => `Restored ${contents} from ${file}.`,
    `Nothing was restored, as ${file} is damaged`,
  );
}
