import type { ReactNode } from "react";
import { printEdn, toJson } from "../../../lib/edn/index.ts";
import { CodeBlock } from "../../_components/query-editor/code.tsx";
import { formatQuery } from "../../_components/query-editor/datalog-text/format.ts";
import { ScrollArea } from "../../_components/ui/scroll-area.tsx";
import { formatNumber } from "../../_lib/format.ts";
import type { QueryResult, Row } from "../use-query.ts";
import styles from "./results.module.css";

const MAX_ROWS = 500;
const MAX_LINE_LENGTH = 100;

function print(value: unknown, format: "edn" | "json"): string {
  const line = format === "edn" ? printEdn(value) : JSON.stringify(toJson(value));
  if (line.length <= MAX_LINE_LENGTH) return line;
  return format === "edn" ? formatQuery(line) : JSON.stringify(toJson(value), null, 2);
}

/** The result in the shape that `:find` asked for, as `/query/q` would send it. */
function textOf({ shape, rows, columns, keyed }: QueryResult, format: "edn" | "json"): string {
  const itemOf = (row: Row): unknown => {
    if (keyed) return Object.fromEntries(columns.map((name, at) => [name, row[at]]));
    return ["scalar", "collection"].includes(shape) ? row[0] : row;
  };
  const items = rows.slice(0, MAX_ROWS).map((row) => print(itemOf(row), format));
  if (["scalar", "tuple"].includes(shape)) return items.at(0) ?? print(null, format);
  return `[${items.join(format === "edn" ? "\n" : ",\n").replaceAll("\n", "\n ")}]`;
}

export function RawView({ result, format }: { result: QueryResult; format: "edn" | "json" }): ReactNode {
  return (
    <>
      {result.rows.length > MAX_ROWS && (
        <p className="small muted">The first {formatNumber(MAX_ROWS)} rows. A download has them all.</p>
      )}
      <div className={styles.raw}>
        <ScrollArea label={`The result as ${format.toUpperCase()}`} maxHeight="32rem">
          <CodeBlock text={textOf(result, format)} />
        </ScrollArea>
      </div>
    </>
  );
}
