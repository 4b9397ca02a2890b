import { Command, InvalidArgumentError, Option } from "commander";
import { PACKAGE_VERSION } from "../support/package-root.ts";
import type { ImportFlags } from "./import.ts";
import type { QueryFlags } from "./query.ts";
import type { SeedFlags } from "./seed.ts";
import type { ServeFlags } from "./serve.ts";
import { IMPORT_OPTION_HELP } from "../features/datasets/index.ts";

const FORMATS: readonly QueryFlags["format"][] = ["table", "json", "csv", "tsv", "jsonl", "edn"];

function lineNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a line number, or 0 for no header.");
  return Number(text);
}

const importOption = (name: keyof typeof IMPORT_OPTION_HELP, value = ""): Option =>
  new Option(`--${name} ${value}`.trim(), IMPORT_OPTION_HELP[name]);

const columnOption = (name: keyof typeof IMPORT_OPTION_HELP, value: string): Option =>
  importOption(name, value).argParser((entry: string, earlier: string[] = []) => [...earlier, entry]);

const FILES_HELP =
  "CSV, Excel, JSON, Parquet, gzip or zip files, folders of them, http(s) URLs, or - for standard input";

const importOptions = (): Option[] => [
  importOption("name", "<name>"),
  importOption("sheet", "<name>"),
  columnOption("key", "<column>"),
  columnOption("type", "<column:type>"),
  columnOption("list", "<column[:separator]>"),
  columnOption("reference", "<column:target>"),
  columnOption("date-order", "<[column:]order>"),
  columnOption("century", "<[column:]year>"),
  columnOption("decimal", "<[column:]mark>"),
  importOption("encoding", "<name>"),
  importOption("separator", "<character>"),
  importOption("header-row", "<line>").argParser(lineNumber),
  importOption("totals-row"),
  new Option("--no-totals-row", "Keep such a row as data."),
  importOption("skip-bad-rows"),
  importOption("append"),
  importOption("replace"),
];

/** Defines every command and flag. A command's code is imported only when it runs, which keeps startup fast. */
export function createProgram(): Command {
  const program = new Command("hero-explorer")
    .description("Superheroes, and your own tables, in a Datalog database with a REST API and a site.")
    .version(PACKAGE_VERSION)
    .addHelpText("after", "\nSettings are environment variables: PORT, HOST, DATABASE_URL, HERO_DATA_DIR and others.");

  const serveCommand = program
    .command("serve")
    .description("serve the site and the API; a new store is first loaded from HERO_DATA_DIR, unless files are given")
    .argument("[files...]", `tables to import first, if they are new or changed: ${FILES_HELP}`)
    .option("--empty", "leave a new store without the hero schema and data")
    .option("--dev", "in a clone, serve the pages from their source, with hot reload")
    .action(async (paths: string[], flags: ServeFlags) => (await import("./serve.ts")).serve(paths, flags));
  for (const option of importOptions()) serveCommand.addOption(option.helpGroup("Options for the files:"));

  program
    .command("seed")
    .description("load hero files, each recognised by its header, as one transaction")
    .argument("[paths...]", "files, or folders of them (default: HERO_DATA_DIR)")
    .option("--download", "fetch the public set, unless it has been fetched before, and load it")
    .option("--dry-run", "print the cleaned heroes as JSON Lines, and store nothing")
    .option("--force", "load a file although it has been loaded before")
    .option("--encoding <name>", "the files' encoding, such as windows-1250 (default: detected)")
    .option("--separator <character>", "the character between cells, or tab (default: detected)")
    .action(async (paths: string[], flags: SeedFlags) => (await import("./seed.ts")).seed(paths, flags));

  const importCommand = program
    .command("import")
    .description("load any tables as datasets with their own routes and charts; importing one again updates it by key")
    .argument("<files...>", FILES_HELP)
    .option("--dry-run", "Print the typed rows as JSON Lines, and store nothing.")
    .action(async (paths: string[], flags: ImportFlags) => (await import("./import.ts")).importFiles(paths, flags));
  for (const option of importOptions()) importCommand.addOption(option);

  program
    .command("query")
    .description("run a Datalog query on the store; with no query, open a prompt")
    .argument("[query]", "the query, as EDN")
    .argument("[inputs...]", "a value for each of :in but $, as EDN; words need no quotes")
    .addOption(new Option("-f, --format <format>", "how to print the result").choices(FORMATS).default("table"))
    .option("--tx-id <id>", "read as known after this transaction")
    .option("--tx-time <time>", "read as known at this ISO 8601 time")
    .option("--valid-time <time>", "read what was true at this ISO 8601 time")
    .addHelpText(
      "after",
      "\nExample:\n  hero-explorer query '[:find ?n :in $ ?p :where [?h :powers ?p] [?h :name ?n]]' :flight",
    )
    .action(async (text: string | undefined, inputs: string[], flags: QueryFlags) =>
      (await import("./query.ts")).query(text, inputs, flags),
    );

  program
    .command("verify")
    .description("check every log entry and document against its hash, and name any that is changed or missing")
    .action(async () => (await import("./storage.ts")).verify());

  program
    .command("backup")
    .description("copy the store into one SQLite file, even while the server runs")
    .argument("[file]", "the file to create (default: hero-explorer-backup-TIME.db)")
    .action(async (file?: string) => (await import("./storage.ts")).backUp(file));

  program
    .command("restore")
    .description("copy a backup into the empty store at DATABASE_URL, on SQLite or PostgreSQL")
    .argument("<file>", "a file that backup wrote")
    .action(async (file: string) => (await import("./storage.ts")).restore(file));

  return program;
}
