import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { type Edn, parseEdn } from "../../../lib/edn/index.ts";
import { documentText, idHash, isEntityId } from "../../../lib/store/log/hashes.ts";
import type { Document } from "../../../lib/store/index.ts";

const sha1 = (...bytes: number[]) => createHash("sha1").update(Buffer.from(bytes)).digest("hex");
const textOf = (edn: string) => documentText(parseEdn(edn) as Document);

it.each([
  [":s025/ember", "9dd15d9b8f311ccf2107889024e9a0f3fe1bba2a"],
  ['"s025-gale"', "25650b30b6acf810e25ab72f56562cdd5a7654cf"],
  ['#uuid "C0A4E1D7-19F2-4B68-8E35-5D7B3A9F6C21"', "c83c84afa31dbdeb88a41aaed76bd2f674cd83cf"],
  ['#xtdb/id "9DD15D9B8F311CCF2107889024E9A0F3FE1BBA2A"', "9dd15d9b8f311ccf2107889024e9a0f3fe1bba2a"],
  ["127", sha1(0x64, 127)],
  ["128", sha1(0x65, 0, 128)],
  ["32768", sha1(0x66, 0, 0, 128, 0)],
  [`"${"é".repeat(64)}"`, sha1(0x10, 0, 128, ...Buffer.from("é".repeat(64)))],
])("hashes the id %s as XTDB does", (id, hash) => {
  expect(idHash(parseEdn(id))).toBe(hash);
});

it("gives different ids different hashes, and equal maps the same", () => {
  const ids = parseEdn(
    String.raw`[:x "x" true "true" 5 "5" 5.5 -5 0 "" 5000000000 {:x 5} {:x "5"} "\ud800" "\ud801"]`,
  ) as Edn[];
  expect(ids.every(isEntityId)).toBe(true);
  expect(new Set(ids.map(idHash)).size).toBe(ids.length);
  expect(idHash({ a: 1, b: 2 })).toBe(idHash({ b: 2, a: 1 }));
  expect((parseEdn("[nil [1] #{1} ##NaN]") as Edn[]).some(isEntityId)).toBe(false);
});

it("writes a document the same whatever the order of its keys and set members", () => {
  const text = '{:a #{1 2}, :b {"x" 1, "y" {:p 1, :q 2}}, :c [2 1], :d (2 1)}';
  expect(textOf('{:d (2 1) :c [2 1] :b {"y" {:q 2 :p 1} "x" 1} :a #{2 1}}')).toBe(text);
});
