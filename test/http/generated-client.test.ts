import { copyFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import openapiTS, { astToString } from "openapi-typescript";
import ts from "typescript";
import { expect, it, onTestFinished } from "vitest";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { startWithShops } from "../helpers/shop-tables.ts";

it("a client that is generated from the OpenAPI document compiles, refuses mistakes, and runs", async () => {
  const system = await startWithShops();
  onTestFinished(system.stop);
  const query = "[:find ?name :in $ ?tier :where [?s :shops/tier ?tier] [?s :shops/name ?name]]";
  await system.call("saveQuery", { params: { name: "by-tier" }, body: { query } });

  const at = (name: string) => join(system.folder, name);
  writeFileSync(at("api.d.ts"), astToString(await openapiTS((await system.call("openApi")).body)));
  copyFileSync(join(import.meta.dirname, "fixtures/generated-client.ts.txt"), at("program.mts"));
  symlinkSync(join(PACKAGE_ROOT, "node_modules"), at("node_modules"), "junction");
  const options = {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  };
  const program = ts.createProgram([at("program.mts")], options);
  const faults = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    return `${file?.text.slice(start, start + 60)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  expect(faults).toEqual([]);

  program.emit();
  const { run } = await import(at("program.mjs"));
  expect(await run((request: Request) => system.api.handle(request))).toEqual({
    ids: [3],
    patched: [2, undefined],
    one: 7,
    many: [1, 8],
    refused: [1],
    sums: [{ "sum:amount": 0.2 }],
    shops: ["Dock"],
    owners: 2,
    isLogged: true,
  });
});
