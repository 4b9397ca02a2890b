// The files are written by DuckDB.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { afterAll, expect, test } from "vitest";
import { scratchFolder } from "../../helpers/csv.ts";
import { typed } from "../../helpers/tables.ts";

const duckdb = await DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" });
const connection = await duckdb.connect();
afterAll(() => duckdb.closeSync());

async function parquetOf(select: string, options = "") {
  const path = join(scratchFolder(), "table.parquet");
  await connection.run(`COPY (${select}) TO '${path}' (FORMAT parquet${options})`);
  return readFileSync(path);
}

test("each column keeps its own type", async () => {
  const columns: [sql: string, type: string, value: unknown][] = [
    ["1", "integer", 1],
    ["20240130::BIGINT", "integer", 20_240_130],
    ["9007199254740993::BIGINT", "text", "9007199254740993"],
    ["2::DOUBLE", "decimal", 2],
    ["0.1::FLOAT", "decimal", 0.1],
    ["-1.234::DECIMAL(9,3)", "decimal", -1.234],
    ["-0.05::DECIMAL(30,4)", "decimal", -0.05],
    ["12345678901234567890.12::DECIMAL(30,2)", "text", "12345678901234567890.12"],
    ["true", "boolean", true],
    ["'12'", "text", "12"],
    ["'2024-01-15'", "text", "2024-01-15"],
    ["'''=é🦉'", "text", "'=é🦉"],
    ["DATE '0800-12-25'", "date", "0800-12-25"],
    ["TIMESTAMP '2024-01-15'", "instant", "2024-01-15"],
    ["TIMESTAMPTZ '2024-01-15 15:05:10.123+01'", "instant", "2024-01-15T14:05:10.123Z"],
    ["TIME '09:05:00'", "text", "09:05:00"],
    ["INTERVAL 3 DAY", "text", "P0M3DT0S"],
    ["UUID '550e8400-e29b-41d4-a716-446655440000'", "text", "550e8400-e29b-41d4-a716-446655440000"],
    ["'\\xFF\\x01'::BLOB", "text", "ff01"],
    ["[1.5, 2.25]", "decimal", [1.5, 2.25]],
    ["[{sku: 7, price: 1.5}]", "text", '[{"sku":7,"price":1.5}]'],
    ["NULL::INTEGER", "text", undefined],
  ];
  const select = columns.map(([sql], index) => `${sql} AS c${index}`).join();
  const { types, rows } = await typed(
    await parquetOf(`SELECT ${select}, {city: 'Oslo', n: 1.5} AS "to", MAP {'a': 2.5} AS m`),
  );
  expect(columns.map(([sql], index) => [sql, types[`c${index}`], rows[0][`c${index}`]])).toEqual(columns);
  expect(rows[0]).toMatchObject({ "to-city": "Oslo", "to-n": 1.5, "m-a": 2.5 });
});

const MANY = "SELECT i AS id, CASE WHEN i % 3 > 0 THEN 'n' || i % 7 END AS name FROM range(5000) t(i)";

test.each(["uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4"])("row groups packed with %s", async (codec) => {
  const { rows } = await typed(await parquetOf(MANY, `, COMPRESSION ${codec}, ROW_GROUP_SIZE 2048`));
  expect(rows.map(({ id, name = "" }) => `${id}${name}`).join()).toBe(
    Array.from({ length: 5000 }, (_, id) => `${id}${id % 3 ? `n${id % 7}` : ""}`).join(),
  );
});

test("a damaged file says so, and the limit is on the unpacked size", async () => {
  const file = await parquetOf("SELECT i || repeat('x', 1000) AS a FROM range(3000) t(i)", ", COMPRESSION zstd");
  await expect(typed(file.subarray(0, -20))).rejects.toThrow("this Parquet file is damaged or cut short");
  await expect(typed(Buffer.from(file).fill(7, 30, 900))).rejects.toMatchObject({ code: "damaged-file" });
  const limits = { maxFileBytes: 2 ** 20, maxCellBytes: 2 ** 20 };
  await expect(typed(file, { limits })).rejects.toThrow("unpacked, the file is larger than the limit of 1 MB");
});
