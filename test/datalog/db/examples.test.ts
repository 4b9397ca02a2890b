import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { exportedNames } from "./support.ts";

const LIB = fileURLToPath(new URL("../../../lib", import.meta.url));
const DOCUMENTED_EXPORT = /\/\*\*((?:(?!\*\/).)*)\*\/\nexport (?:async )?\w+ (\w+)/gs;

describe.each(["datalog", "datascript"])("hero-explorer/%s", async (folderName) => {
  const index = join(LIB, folderName, "index.ts");
  const functions = Object.keys(await import(index)).filter((name) => name !== "default");
  const exported = await exportedNames(folderName);

  const examples = new Map<string, string>();
  for (const path of await readdir(LIB, { recursive: true })) {
    if (!path.endsWith(".ts") || ![folderName, "edn"].includes(path.split(sep)[0])) continue;
    for (const [, comment, name] of (await readFile(join(LIB, path), "utf8")).matchAll(DOCUMENTED_EXPORT)) {
      const [, code] = comment.replace(/^ \*/gm, "").split("@example");
      if (code && exported.includes(name)) examples.set(name, code.trim());
    }
  }

  test("every public export has an @example", () => {
    expect(exported).toContain("TxReport");
    expect(exported.filter((name) => !examples.has(name))).toEqual([]);
  });

  test("every @example runs, and gives what its comment says", async () => {
    const blocks = Array.from(examples, ([name, code]) => {
      const checked = code
        .replace(/^(.*?)\s*\/\/ => (.*)$/s, `claims.push(["${name}", $1, $2]);`)
        .replace(/console\.log\((.*)\); \/\/ (.*)/, `claims.push(["${name}", [$1].join(" "), "$2"]);`);
      return `{\n${checked}\n}`;
    });
    const imports = `import { ${functions.join(", ")} } from ${JSON.stringify(index)};`;
    const folder = await mkdtemp(join(tmpdir(), "library-examples-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    const file = join(folder, "examples.ts");
    await writeFile(file, [imports, "export const claims: unknown[][] = [];", ...blocks].join("\n"));

    const { claims } = (await import(file)) as { claims: [name: string, actual: unknown, stated: unknown][] };
    expect(claims).toHaveLength([...examples.values()].filter((code) => code.includes("// ")).length);
    for (const [name, actual, stated] of claims) expect(actual, name).toEqual(stated);
  });
});
