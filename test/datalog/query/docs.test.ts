import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { builtIns, hostQuery } from "../../../lib/datalog/host.ts";
import { dbWith, type Edn, emptyDb, parseEdn } from "../../../lib/datalog/index.ts";
import { canonicalEdn } from "../../../lib/edn/index.ts";

const page = readFileSync(new URL("../../../docs/reference/datalog.md", import.meta.url), "utf8");
const blocks = (language: string): string[] =>
  Array.from(page.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs")), (match) => match[1]);

const [schema, facts] = blocks("edn");
const db = dbWith(emptyDb(schema), facts);

test.each(blocks("clojure"))("%s", (example) => {
  const noted = (label: string): string => new RegExp(`^;; ${label} (.*)`, "m").exec(example)?.[1] ?? "";
  const { result, shape } = hostQuery<Edn>(example, [db, ...(parseEdn(`[${noted("in:")}]`) as Edn[])]);
  const isUnordered = (shape === "relation" || shape === "collection") && !example.includes(":order-by");
  const comparable = (value: Edn): unknown => (isUnordered ? (value as Edn[]).map(canonicalEdn).sort() : value);
  expect(comparable(result)).toEqual(comparable(parseEdn(noted("=>"))));
});

test("every built-in is listed with its description", () => {
  const rows = page.split("\n").map((line) => line.replaceAll("`", "").split(/\s*\|\s*/));
  const isListed = (name: string, doc: string): boolean => rows.some((cells) => cells[1] === name && cells[3] === doc);
  expect(builtIns.filter(({ name, doc }) => !isListed(name, doc))).toEqual([]);
});
