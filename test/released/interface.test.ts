import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { createProgram } from "../../lib/cli/program.ts";
import * as client from "../../lib/client/index.ts";
import * as datalog from "../../lib/datalog/index.ts";
import * as datascript from "../../lib/datascript/index.ts";
import * as main from "../../lib/index.ts";
import { environmentSchema } from "../../lib/support/settings.ts";
import { startTestSystem } from "../helpers/system.ts";
import { commandLines, exportLines, routeLines, settingLines } from "./interface.ts";

/** "route GET /a: b c" gives "route GET /a", "route GET /a b" and "route GET /a c". */
function factsOf(line: string): string[] {
  const [subject, members] = line.split(":");
  return [
    subject,
    ...members
      .split(" ")
      .filter(Boolean)
      .map((member) => `${subject} ${member}`),
  ];
}

// A release adds its new lines to interface.txt. No line is ever taken out.
it("keeps every released route, parameter, command, flag, setting and export", async () => {
  const system = await startTestSystem({ heroes: true });
  onTestFinished(() => system.stop());
  const lines = [
    ...routeLines((await system.call("openApi")).body),
    ...commandLines(createProgram()),
    ...settingLines(environmentSchema.shape),
    ...exportLines("hero-explorer", main),
    ...exportLines("hero-explorer/datalog", datalog),
    ...exportLines("hero-explorer/datascript", datascript),
    ...exportLines("hero-explorer/client", client),
  ];
  const offered = new Set(lines.flatMap(factsOf));
  const released = readFileSync(new URL("interface.txt", import.meta.url), "utf8")
    .trim()
    .split("\n");
  expect(released.flatMap(factsOf).filter((fact) => !offered.has(fact))).toEqual([]);
});
