import { resolve } from "node:path";
import { Command } from "commander";
import type { FileSummary, LoadSummary } from "../heroes/load/index.ts";
import { csvLimits, readSettings, type Settings } from "../settings.ts";
import { counted, printable, printJsonLines, warnAt, withProgress } from "./output.ts";
import { withSystem } from "./with-system.ts";

interface Flags {
  readonly download?: boolean;
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly encoding?: string;
  readonly separator?: string;
}

const DOWNLOAD_FOLDER = ".hero-explorer/downloads";
const WARNINGS_A_FILE = 3;

export const seedCommand: Command = new Command("seed")
  .description("load hero CSV files, each recognised by its header, as one transaction")
  .argument("[paths...]", "files, or folders of them (default: HERO_DATA_DIR)")
  .option("--download", `fetch the public set into ${DOWNLOAD_FOLDER}, and load it`)
  .option("--dry-run", "print the cleaned heroes as JSON Lines, and store nothing")
  .option("--force", "load a file although it has been loaded before")
  .option("--encoding <name>", "the files' encoding, such as windows-1250 (default: detected)")
  .option("--separator <character>", "the character between cells, or tab (default: detected)")
  .action(async (given: string[], flags: Flags) => {
    const { cleanHeroFiles, loadHeroFiles } = await import("../heroes/load/index.ts");
    const settings = readSettings(process.env);
    const named = [...(flags.download ? await downloadPublicSet(settings) : []), ...given];
    const paths = named.length > 0 ? named : [settings.HERO_DATA_DIR];
    const options = { ...flags, limits: csvLimits(settings) };

    if (flags.dryRun) {
      const { heroes, files } = await cleanHeroFiles(paths, options);
      await printJsonLines(heroes);
      files.forEach(warnAbout);
      console.error(
        [...files.map(describeFile), `Dry run: ${counted(heroes.length, "hero", "heroes")}; nothing is stored.`].join(
          "\n",
        ),
      );
      return;
    }
    const summary = await withSystem(({ store }) =>
      withProgress((onProgress) => loadHeroFiles(store, paths, { ...options, onProgress })),
    );
    summary.files.forEach(warnAbout);
    console.log(describeLoad(summary));
  });

async function downloadPublicSet(settings: Settings): Promise<string[]> {
  const { download, PUBLIC_FILES, PUBLIC_FILES_URL } = await import("../heroes/load/index.ts");
  return download(PUBLIC_FILES, {
    from: settings.PUBLIC_DATA_URL ?? PUBLIC_FILES_URL,
    folder: resolve(DOWNLOAD_FOLDER),
    timeoutMs: settings.DOWNLOAD_TIMEOUT_MS,
    onFetch: (name) => console.error(`Downloading ${name}…`),
  });
}

/** Shows the first of the notes that a user may want to act on. The others follow from the rules. */
function warnAbout({ file, notes }: FileSummary): void {
  const assumed = notes.filter(({ action }) => action === "assumed");
  const unread = notes.filter(({ action }) => action === "not-understood");
  for (const { line, column, reason } of [...assumed, ...unread.slice(0, WARNINGS_A_FILE)])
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
