import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/e2e/**", "test/package/**"] },
      },
      // These run the production build, as a user would.
      { extends: true, test: { name: "e2e", include: ["test/e2e/**/*.test.ts"], testTimeout: 120_000 } },
      // These install the package from the registry, which takes minutes, so `npm test` leaves them to CI.
      { extends: true, test: { name: "package", include: ["test/package/*.test.ts"], hookTimeout: 1_200_000 } },
    ],
  },
});
