import { Command } from "commander";
import { PACKAGE_VERSION } from "../package-root.ts";
import { describeError } from "./describe-error.ts";
import { importCommand } from "./import.ts";
import { seedCommand } from "./seed.ts";
import { queryCommand } from "./query.ts";
import { serveCommand } from "./serve.ts";
import { backupCommand, restoreCommand, verifyCommand } from "./storage.ts";

const COMMANDS: readonly Command[] = [
  serveCommand,
  seedCommand,
  importCommand,
  queryCommand,
  verifyCommand,
  backupCommand,
  restoreCommand,
];

const program = new Command("hero-explorer")
  .description("Superheroes, and your own tables, in a Datalog database with a REST API and a site.")
  .version(PACKAGE_VERSION)
  .addHelpText("after", "\nSettings are environment variables: PORT, HOST, DATABASE_URL, HERO_DATA_DIR and others.");
for (const command of COMMANDS) program.addCommand(command);

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await program.parseAsync();
} catch (thrown) {
  console.error(describeError(thrown));
  process.exitCode = 1;
}
