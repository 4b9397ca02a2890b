// Measures DuckDB on one thread, in a process of its own, and prints the figures as JSON.
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { timeOnce } from "../measure.ts";
import { type Job, medianOfFew, newFigures, timeQuestion } from "./figures.ts";
import { SHAPES } from "./shapes.ts";

const job = JSON.parse(process.argv[2]) as Job;
const path = join(job.folder, "peer.duckdb");
const figures = newFigures();
const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

async function withDatabase<T>(work: (connection: DuckDBConnection) => Promise<T>): Promise<T> {
  const start = performance.now();
  const instance = await DuckDBInstance.create(path, { threads: "1", autoinstall_known_extensions: "false" });
  const connection = await instance.connect();
  figures.ms.start = performance.now() - start;
  const result = await work(connection);
  connection.closeSync();
  instance.closeSync();
  return result;
}

async function timeImport(connection: DuckDBConnection, file: string): Promise<number> {
  // A plain timestamp, as we read the times in UTC too. With a zone, DuckDB's months would take several times as long.
  const types = SHAPES[job.shape].header.includes("placed") ? ", types = {'placed': 'TIMESTAMP'}" : "";
  const sql = `CREATE OR REPLACE TABLE t AS FROM read_csv(${quoted(file)}${types}); CHECKPOINT`;
  return (await timeOnce(() => connection.run(sql))).ms;
}

figures.ms.import = await medianOfFew(async () => {
  rmSync(path, { force: true });
  const ms = await withDatabase((connection) => timeImport(connection, job.file));
  figures.bytes["its peak memory"] ??= process.resourceUsage().maxRSS * 1024;
  return ms;
});
figures.bytes["on disk"] = statSync(path).size;

await withDatabase(async (connection) => {
  for (const { name, sql } of SHAPES[job.shape].questions) {
    await timeQuestion(figures, name, async () => {
      const rows: unknown[][] = [];
      for (const statement of sql) {
        const found = (await connection.runAndReadAll(statement)).getRows();
        rows.push(...(statement.startsWith("SELECT *") ? found.map(([id]) => [id]) : found));
      }
      return rows;
    });
  }
  const exported = quoted(join(job.folder, "peer.csv"));
  figures.ms["CSV export"] = (await timeOnce(() => connection.run(`COPY t TO ${exported}`))).ms;
  figures.ms["re-import with 1% changed"] = await timeImport(connection, job.changedFile);
});
console.log(JSON.stringify(figures));
