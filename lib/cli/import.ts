import {
  checkAnswered,
  datasetName,
  datasetNamed,
  type ImportOptions,
  type PreparedBatch,
  prepareBatch,
  type RowChanges,
  rowsOf,
} from "../features/datasets/index.ts";
import { type InputFile, sha256OfFile, withInputs } from "../files/index.ts";
import { csvLimits } from "../files/limits.ts";
import type { Store } from "../store/index.ts";
import { ExplorerError } from "../support/errors.ts";
import { readSettings, type Settings } from "../support/settings.ts";
import { describeChanges, describeTable, offerReferences, warnAbout } from "./import-report.ts";
import { printable, printJsonLines, withProgress } from "./output.ts";
import { askQuestions } from "./questions.ts";
import { openSources } from "./sources.ts";

export interface ImportFlags extends Omit<ImportOptions, "date-order"> {
  readonly dateOrder?: string[];
  readonly dryRun?: boolean;
}

type Work<T> = (files: readonly InputFile[], options: ImportOptions) => Promise<T>;

function withFiles<T>(paths: readonly string[], flags: ImportFlags, settings: Settings, work: Work<T>): Promise<T> {
  const limits = csvLimits(settings);
  return withInputs(limits, async (inputs) => {
    const files = await openSources(paths, inputs, settings.DOWNLOAD_TIMEOUT_MS);
    if (
      paths.includes("-") &&
      files.some(({ name }) => name === "stdin") &&
      flags.name === undefined &&
      !flags.dryRun
    ) {
      throw new ExplorerError("Standard input has no file name, so --name must give the dataset's.", {
        code: "invalid-name",
      });
    }
    return work(files, { ...flags, "date-order": flags.dateOrder, limits });
  });
}

export async function importFiles(paths: readonly string[], flags: ImportFlags): Promise<void> {
  const settings = readSettings(process.env);
  await withFiles(paths, flags, settings, async (files, options) => {
    if (flags.dryRun) return preview(files, options);
    // A preview does without the store, and so starts sooner.
    const { withStore } = await import("./with-store.ts");
    return withStore(settings, (store) => importInto(store, files, options));
  });
}

/**
 * Imports the tables that are new or have changed, so that edits to the others survive a restart. Returns the names of all the tables.
 */
export function importChanged(
  paths: readonly string[],
  flags: ImportFlags,
  store: Store,
  settings: Settings,
): Promise<string[]> {
  return withFiles(paths, flags, settings, async (files, options) => {
    const { db } = await store.at();
    const changed: InputFile[] = [];
    for (const file of files) {
      const dataset = datasetNamed(db, datasetName(flags.name, file.name));
      if (dataset?.sha256 !== (await sha256OfFile(file))) changed.push(file);
      else console.error(`${printable(file.name)} has not changed since it was imported.`);
    }
    const unchanged = files.filter((file) => !changed.includes(file)).map((file) => datasetName(flags.name, file.name));
    if (changed.length > 0) await importInto(store, changed, { ...options, unchanged });
    return [...new Set(files.map((file) => datasetName(flags.name, file.name)))];
  });
}

async function preview(files: readonly InputFile[], options: ImportOptions): Promise<void> {
  const batch = await answered(options, (given) => prepareBatch(files, given));
  for (const prepared of batch.imports) {
    console.error(describeTable(prepared));
    warnAbout(prepared);
  }
  offerReferences(batch);
  for (const { dataset, questions } of batch.imports) checkAnswered(dataset.file, questions);
  for (const { table } of batch.imports) await printJsonLines(rowsOf(table));
}

async function importInto(store: Store, files: readonly InputFile[], options: ImportOptions): Promise<void> {
  const { db } = await store.at();
  let changes: RowChanges[] = [];
  const batch = await answered(options, (given) =>
    withProgress(async (onProgress) => {
      const batch = await prepareBatch(files, { ...given, onProgress }, db);
      if (!hasQuestions(batch)) changes = (await store.write(batch.build, { origin: batch.origin })).value;
      return batch;
    }),
  );
  for (const { dataset, questions } of batch.imports) checkAnswered(dataset.file, questions);
  batch.imports.forEach((prepared, index) => {
    warnAbout(prepared);
    console.log(`${describeTable(prepared)}\n${describeChanges(prepared, changes[index])}`);
  });
  offerReferences(batch);
}

const hasQuestions = ({ imports }: PreparedBatch): boolean => imports.some(({ questions }) => questions.length > 0);

/** On a terminal, asks the batch's questions and tries again with the answers. Elsewhere the questions stay open. */
async function answered(
  options: ImportOptions,
  attempt: (options: ImportOptions) => Promise<PreparedBatch>,
): Promise<PreparedBatch> {
  const batch = await attempt(options);
  const canAsk = hasQuestions(batch) && process.stdin.isTTY && process.stderr.isTTY;
  const withAnswers = canAsk ? await askQuestions(batch.imports, options) : undefined;
  return withAnswers ? answered(withAnswers, attempt) : batch;
}
