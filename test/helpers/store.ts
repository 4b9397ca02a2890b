import type { Origin } from "../../lib/store/index.ts";

export const TEST_ORIGIN: Origin = { kind: "program", name: "test" };
