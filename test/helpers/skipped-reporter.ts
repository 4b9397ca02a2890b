import type { Reporter, TestModule } from "vitest/node";
import { missingPrograms } from "./programs.ts";
import { hasPublicData, PUBLIC_DATA_DIR } from "./public-data.ts";

/** Ends a run by naming each test that was skipped, so that a pass never hides what it left out. */
export default class SkippedReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const skipped = modules.flatMap((module) => [...module.children.allTests("skipped")]);
    if (skipped.length === 0) return;
    console.log("\nSkipped:");
    for (const test of skipped) console.log(`  ${test.module.relativeModuleId} > ${test.fullName}`);
    if (!hasPublicData)
      console.log(`The public data files are not in ${PUBLIC_DATA_DIR}. Set PUBLIC_DATA_DIR to use them.`);
    const missing = missingPrograms();
    if (missing.length > 0 && skipped.some((test) => test.project.name === "neighbours"))
      console.log(`Not installed: ${missing.join(", ")}. Run .ci/install-neighbours to get them.`);
  }
}
