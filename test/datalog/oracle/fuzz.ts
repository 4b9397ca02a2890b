// Compares the engine with the naive evaluator on random queries.
//
//   npm run fuzz [-- COUNT [FIRST_SEED]]

import { MAX_REFUSED_SHARE, MAX_SKIPPED_SHARE, trial } from "./trial.ts";

const MAX_REPORTS = 10;
const PROGRESS_EVERY = 10_000;

const [count = 100_000, firstSeed = 0] = process.argv.slice(2).map(Number);
if (!Number.isInteger(count) || !Number.isInteger(firstSeed) || count < 1) {
  console.error("Usage: npm run fuzz [-- COUNT [FIRST_SEED]]");
  process.exit(2);
}

const tally = { compared: 0, withRows: 0, differed: 0, refused: 0, tooLarge: 0 };
const features = new Map<string, number>();
for (let seed = firstSeed; tally.compared < count && tally.differed + tally.refused < MAX_REPORTS; seed++) {
  const outcome = trial(seed);
  if (outcome.kind === "too-large") {
    tally.tooLarge++;
    continue;
  }
  if (outcome.kind !== "agreed") {
    tally[outcome.kind]++;
    console.error(`${outcome.report}\n`);
  } else {
    if (outcome.rows > 0) tally.withRows++;
    for (const feature of outcome.features) features.set(feature, 1 + (features.get(feature) ?? 0));
  }
  if (++tally.compared % PROGRESS_EVERY === 0) console.log(`${tally.compared} compared`);
}
console.log(
  `${tally.compared} queries compared, ${tally.withRows} of them with rows: ` +
    `${tally.differed} differed and ${tally.refused} were refused. ` +
    `${tally.tooLarge} more were too large for the naive evaluator.`,
);
console.log(
  `Queries by operation: ${Array.from(features, (entry) => entry.join(" "))
    .sort()
    .join(", ")}.`,
);
const refusedTooMany = tally.refused > MAX_REFUSED_SHARE * tally.compared;
const skippedTooMany = tally.tooLarge > Math.ceil(MAX_SKIPPED_SHARE * (tally.compared + tally.tooLarge));
process.exitCode = tally.differed > 0 || refusedTooMany || skippedTooMany ? 1 : 0;
