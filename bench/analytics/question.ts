import { type Edn, q } from "../../lib/datalog/index.ts";
import type { Rows, Workload } from "./workload.ts";

type Texts = string | readonly string[];

const listOf = (texts: Texts): readonly string[] => (typeof texts === "string" ? [texts] : texts);

/** A workload of queries that are run one after another. `sqlite` is for where SQLite needs other SQL than DuckDB. */
export function question(
  name: string,
  { query, sql, sqlite = sql }: { query: Texts; sql: Texts; sqlite?: Texts },
): Workload {
  return {
    name,
    datalog: (db) => () => listOf(query).flatMap((text) => q<Edn[][]>(text, db)),
    sql: (run, peer) => async (): Promise<Rows> => {
      const answers: Rows[] = [];
      for (const text of listOf(peer === "SQLite" ? sqlite : sql)) answers.push(await run(text));
      return answers.flat();
    },
  };
}
