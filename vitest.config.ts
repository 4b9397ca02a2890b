import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Generous, as no test is about speed and a busy machine must not fail one.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: Math.min(availableParallelism(), 6),
    // No test may ask the machine that it runs on for cloud credentials.
    env: { AWS_EC2_METADATA_DISABLED: "true" },
    reporters: ["./test/helpers/skipped-reporter.ts", "default"],
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/e2e/**", "test/package/**", "test/neighbours/**"],
        },
      },
      // These run the production build, as a user would.
      {
        extends: true,
        test: { name: "e2e", include: ["test/e2e/**/*.test.ts"], globalSetup: "test/helpers/find-chrome.ts" },
      },
      // These need programs that npm does not have, which `.ci/install-neighbours` installs.
      {
        extends: true,
        test: {
          name: "neighbours",
          include: ["test/neighbours/**/*.test.ts"],
          globalSetup: "test/helpers/find-chrome.ts",
        },
      },
      // These install the package from the registry, which takes minutes, so `npm test` leaves them to CI.
      { extends: true, test: { name: "package", include: ["test/package/*.test.ts"], hookTimeout: 1_200_000 } },
    ],
  },
});
