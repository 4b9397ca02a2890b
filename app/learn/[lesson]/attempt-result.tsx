import type { ReactNode } from "react";
import { Code, CodeBlock } from "../../_components/query-editor/code.tsx";
import { formatQuery } from "../../_components/query-editor/datalog-text/format.ts";
import { QueryFailure, QueryWarnings } from "../../_components/query-editor/messages.tsx";
import { ScrollArea } from "../../_components/ui/scroll-area.tsx";
import { countOf, ROWS } from "../../_lib/format.ts";
import styles from "../learn.module.css";
import type { AttemptState, Block, AttemptResult } from "./use-attempt.ts";

function Rows({
  title,
  columns,
  rows: { rows, total },
}: {
  title: string;
  columns?: string[];
  rows: AttemptResult["result"];
}): ReactNode {
  return (
    <div className={styles.rows}>
      <p className="eyebrow">
        {title}: {countOf(total, ROWS)}
        {total > rows.length && `, the first ${rows.length} shown`}
      </p>
      {total > 0 && (
        <ScrollArea label={title} maxHeight="15rem">
          <table className="table">
            {columns && (
              <thead>
                <tr>
                  {columns.map((column, at) => (
                    <th key={at}>{column}</th>
                  ))}
                </tr>
              </thead>
            )}
            <tbody>
              {rows.map((row, at) => (
                <tr key={at}>
                  {row.map((cell, column) => (
                    <td key={column}>
                      <Code text={formatQuery(cell)} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </ScrollArea>
      )}
    </div>
  );
}

function Verdict({ result: { verdict, args } }: { result: AttemptResult }): ReactNode {
  if (!verdict) return null;
  if (verdict.passed) return <p className="notice positive">That is right.</p>;
  return (
    <>
      <p className="notice danger">
        {verdict.misordered ? "The right rows, in the wrong order" : "Not yet"}
        {args !== undefined && (
          <>
            , with the inputs <code>{args}</code>
          </>
        )}
        .
      </p>
      <div className={styles.differences}>
        {verdict.missing.total > 0 && <Rows title="Missing" rows={verdict.missing} />}
        {verdict.extra.total > 0 && <Rows title="Should not be there" rows={verdict.extra} />}
      </div>
    </>
  );
}

export function AttemptView({ result, error, running }: AttemptState): ReactNode {
  const isWrong = result?.verdict && !result.verdict.passed && !result.verdict.misordered;
  return (
    <div className={styles.result} aria-live="polite" aria-busy={running}>
      {error && <QueryFailure error={error} />}
      {result && <Verdict result={result} />}
      {result && <QueryWarnings warnings={result.warnings} />}
      {result && !isWrong && <Rows title="Result" columns={result.columns} rows={result.result} />}
    </div>
  );
}

/** A block's inputs, the query that checks it, and its equivalent in SQL. */
export function BlockDetails({ block: { args, check, sql } }: { block: Block<"example" | "exercise"> }): ReactNode {
  return (
    <>
      {args.length > 0 && (
        <p className="small">
          <span className="eyebrow">Inputs</span> <Code text={args[0].slice(1, -1)} />
        </p>
      )}
      {check !== undefined && (
        <details className={styles.aside}>
          <summary>The query that shows the transaction’s effect</summary>
          <CodeBlock text={check} />
        </details>
      )}
      {sql !== undefined && (
        <details className={styles.aside} open>
          <summary>In SQL</summary>
          <pre>{sql}</pre>
        </details>
      )}
    </>
  );
}
