import { describeError } from "./describe-error.ts";
import { createProgram } from "./program.ts";

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
// Nobody is left to tell. Unhandled, the error would be logged to the same stream, and so fail again for ever.
process.stderr.on("error", () => undefined);

try {
  await createProgram().parseAsync();
} catch (thrown) {
  console.error(describeError(thrown));
  process.exitCode = 1;
}
