import { describeError } from "./describe-error.ts";
import { createProgram } from "./program.ts";

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await createProgram().parseAsync();
} catch (thrown) {
  console.error(describeError(thrown));
  process.exitCode = 1;
}
