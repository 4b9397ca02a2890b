import type { ReactNode } from "react";
import type { PlanStep } from "../../../lib/features/queries/routes/shapes.ts";
import { Code } from "../../_components/query-editor/code.tsx";
import { ScrollArea } from "../../_components/ui/scroll-area.tsx";
import { formatNumber } from "../../_lib/format.ts";
import styles from "./results.module.css";

export function formatMs(ms: number): string {
  return `${ms.toLocaleString("en", { maximumFractionDigits: ms < 10 ? 2 : 0 })} ms`;
}

function flattened(steps: readonly PlanStep[], depth = 0): (PlanStep & { depth: number })[] {
  return steps.flatMap((step) => [{ ...step, depth }, ...flattened(step.steps, depth + 1)]);
}

export function PlanView({ steps }: { steps: readonly PlanStep[] }): ReactNode {
  const total = steps.reduce((sum, step) => sum + step["time-ms"], 0) || 1;
  return (
    <>
      <p className="small muted">
        The steps in the order that the planner chose. A step’s time includes those indented under it.
      </p>
      <ScrollArea label="The plan">
        <table className={`table ${styles.plan}`}>
          <thead>
            <tr>
              <th>Step</th>
              <th>Clause</th>
              <th className="number">Estimated rows</th>
              <th className="number">Actual rows</th>
              <th className="number">Time</th>
            </tr>
          </thead>
          <tbody>
            {flattened(steps).map(
              (
                {
                  operation,
                  clause,
                  "estimated-rows": estimatedRows,
                  "actual-rows": actualRows,
                  "time-ms": timeMs,
                  depth,
                },
                at,
              ) => (
                <tr key={at}>
                  <td style={{ paddingLeft: `${depth}rem` }}>{operation}</td>
                  <td>
                    <Code text={clause} />
                  </td>
                  <td className="number">{formatNumber(Math.round(estimatedRows))}</td>
                  <td className="number">{formatNumber(actualRows)}</td>
                  <td className={`number ${styles.time}`} style={{ backgroundSize: `${(100 * timeMs) / total}% 4px` }}>
                    {formatMs(timeMs)}
                  </td>
                </tr>
              ),
            )}
          </tbody>
        </table>
      </ScrollArea>
    </>
  );
}
