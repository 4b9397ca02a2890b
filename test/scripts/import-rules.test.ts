import { Linter } from "eslint";
import ts from "typescript-eslint";
import { describe, expect, it } from "vitest";
import imports from "../../scripts/import-rules.mjs";

function faultsIn(filename: string, code: string, rule: string) {
  const config = {
    files: ["**/*.ts"],
    languageOptions: { parser: ts.parser, parserOptions: { tsconfigRootDir: process.cwd() } },
    plugins: { imports },
    rules: { [`imports/${rule}`]: "error" },
  };
  return new Linter().verify(code, config, filename).map(({ message }) => message);
}

describe("the linter", () => {
  it.each([
    ["lib/http/a.ts", 'import type { A } from "../features/heroes/index.ts";', "layers below"],
    ["lib/store/a.ts", 'export * from "../search/index.ts";', "layers below"],
    ["lib/files/a.ts", 'await import("../stats/index.ts");', "layers below"],
    ["lib/features/course/a.ts", 'import "../heroes/schema.ts";', "through its index.ts"],
    ["lib/features/course/a.ts", 'import "next/server";', "Next.js"],
    ["lib/datalog/a.ts", 'import "node:fs";', "browser"],
    ["lib/client/a.ts", 'import { a } from "../http/route.ts";', "only types"],
    ["lib/unlisted/a.ts", 'import "zod";', "no layer"],
    ["app/a.ts", 'import { a } from "../lib/store/index.ts";', "app/_server"],
  ])("refuses in %s: %s", (file, code, message) => {
    expect(faultsIn(file, code, "layers")).toEqual([expect.stringContaining(message)]);
  });

  it("allows an import that points down", () => {
    expect(
      faultsIn("lib/features/course/a.ts", 'import "../heroes/index.ts"; import "../../http/route.ts";', "layers"),
    ).toEqual([]);
  });

  it("names the files of a cycle, even one of types", () => {
    expect(faultsIn("lib/edn/values.ts", 'import type { A } from "./printer.ts";', "no-cycle")).toEqual([
      "Import cycle: lib/edn/values.ts → lib/edn/printer.ts → lib/edn/values.ts.",
    ]);
  });
});
