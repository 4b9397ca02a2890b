import { z } from "zod";
import type { PlanStep as EngineStep } from "../../../datalog/query/types.ts";

/** A query is checked on every pause in typing, without waiting in the query queue, so its length is limited. */
const MAX_CHECKED_LENGTH = 64 * 1024;

export const queryTextSchema = z.string().max(MAX_CHECKED_LENGTH);
export const checkRequestSchema = z.object({ query: queryTextSchema.describe("The query, as EDN.") });

export const diagnosticSchema = z.object({
  severity: z.enum(["error", "warning"]),
  code: z.string(),
  message: z.string(),
  hint: z.string().optional(),
  line: z.int(),
  column: z.int(),
  start: z.int().describe("An offset into the text, as is `end`."),
  end: z.int(),
});

export const planStepSchema = z.object({
  operation: z.string(),
  clause: z.string(),
  "estimated-rows": z.number(),
  "actual-rows": z.number(),
  "time-ms": z.number(),
  get steps() {
    return z.array(planStepSchema);
  },
});

export type PlanStep = z.output<typeof planStepSchema>;

export function describeStep(step: EngineStep): PlanStep {
  return {
    operation: step.operation,
    clause: step.clause,
    "estimated-rows": step.estimatedRows,
    "actual-rows": step.actualRows,
    "time-ms": step.timeMs,
    steps: step.steps.map(describeStep),
  };
}
