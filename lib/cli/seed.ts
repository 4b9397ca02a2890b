import { resolve } from "node:path";
import { counted, printable, printJsonLines, warnAt, withProgress } from "./output.ts";
import { withStore } from "./with-store.ts";
import { readSettings, type Settings } from "../support/settings.ts";
import { csvLimits } from "../files/limits.ts";
import {
  cleanHeroFiles,
  download,
  type FileSummary,
  loadHeroFiles,
  type LoadSummary,
  PUBLIC_FILES,
  PUBLIC_FILES_URL,
} from "../features/heroes/index.ts";

export interface SeedFlags {
  readonly download?: boolean;
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly encoding?: string;
  readonly separator?: string;
}

const DOWNLOAD_FOLDER = ".hero-explorer/downloads";
const MAX_WARNINGS_PER_FILE = 3;

export async function seed(given: readonly string[], flags: SeedFlags): Promise<void> {
  const settings = readSettings(process.env);
  const named = [...(flags.download ? await downloadPublicSet(settings) : []), ...given];
  const paths = named.length > 0 ? named : [settings.HERO_DATA_DIR];
  const options = { ...flags, limits: csvLimits(settings) };

  if (flags.dryRun) {
    const { heroes, files } = await cleanHeroFiles(paths, options);
    await printJsonLines(heroes);
    files.forEach(warnAbout);
    for (const file of files) console.error(describeFile(file));
    console.error(`Dry run: ${counted(heroes.length, "hero", "heroes")}; nothing is stored.`);
    return;
  }
  const summary = await withStore(settings, (store) =>
    withProgress((onProgress) => loadHeroFiles(store, paths, { ...options, onProgress })),
  );
  summary.files.forEach(warnAbout);
  console.log(describeLoad(summary));
}

function downloadPublicSet(settings: Settings): Promise<string[]> {
  return download(PUBLIC_FILES, {
    from: settings.PUBLIC_DATA_URL ?? PUBLIC_FILES_URL,
    folder: resolve(DOWNLOAD_FOLDER),
    timeoutMs: settings.DOWNLOAD_TIMEOUT_MS,
    onFetch: (name) => console.error(`Downloading ${name}…`),
  });
}

/**
 * Warns of every assumption and the first few unreadable values. Other notes record routine cleaning, and are not
 * shown.
 */
function warnAbout({ file, notes }: FileSummary): void {
  const assumed = notes.filter(({ action }) => action === "assumed");
  const unread = notes.filter(({ action }) => action === "not-understood");
  for (const { line, column, reason } of [...assumed, ...unread.slice(0, MAX_WARNINGS_PER_FILE)])
    warnAt(file, line, column, reason);
}

function describeFile({ file, layout, rows, notes }: FileSummary): string {
  const actions = [...new Set(notes.map(({ action }) => action))].sort();
  const counts = actions.map(
    (action) => `${notes.filter((note) => note.action === action).length} ${action.replace("-", " ")}`,
  );
  return `${printable(file)} (${layout}): ${counted(rows, "row")}${counts.length > 0 ? `; notes: ${counts.join(", ")}` : ""}`;
}

function describeLoad({ files, skipped, heroes, datomsBefore, datomsAfter }: LoadSummary): string {
  const change = datomsAfter - datomsBefore;
  const outcome = [
    `Loaded ${counted(heroes, "hero", "heroes")}: ${counted(Math.abs(change), "datom")} ${change < 0 ? "fewer" : "added"}, ${datomsAfter.toLocaleString("en")} in all.`,
    "The whole report is on the page /data and at /api/loads/report.",
  ];
  return [
    ...files.map(describeFile),
    ...skipped.map((file) => `${printable(file)}: skipped, as it was loaded before`),
    ...(files.length > 0 ? outcome : ["Nothing new to load. --force loads a file again."]),
  ].join("\n");
}
