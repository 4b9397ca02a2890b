import { afterAll, beforeAll, describe, it } from "vitest";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { replay, scenariosIn } from "./replay.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startTestSystem({ heroes: true })));
afterAll(() => system.stop());

describe.each(["cases.jsonl", "legacy-cases.jsonl"])("the exchanges recorded in %s, beside the hero data", (file) => {
  it.each(scenariosIn(file))("$id", (scenario) => replay(system, scenario));
});
