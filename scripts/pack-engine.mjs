// @ts-check
// Packs the Datalog engine as a package of its own, from the same sources and without the server's dependencies.
// It prints the tarball's path, and on standard error the size of each entry as a browser would download it.
//
//   node scripts/pack-engine.mjs [FOLDER]
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import ts from "typescript";

const ROOT = dirname(import.meta.dirname);
const NAME = "hero-explorer-datalog";
/** Each of the package's entries, and its folder in lib/. */
const ENTRIES = { ".": "datalog", "./datascript": "datascript" };
const SOURCES = Object.values(ENTRIES).map((folder) => join(ROOT, "lib", folder, "index.ts"));

const README = `# ${NAME}

Hero Explorer's Datalog engine: an immutable, in-memory database for Node and browsers.

\`\`\`ts
import { dbWith, emptyDb, q } from "${NAME}";

q("[:find ?name :where [_ :name ?name]]", dbWith(emptyDb(), [{ name: "Storm" }])); // => [["Storm"]]
\`\`\`

\`${NAME}/datascript\` offers the functions of the npm package \`datascript\` on the same engine. The manual is
\`docs/reference\` in Hero Explorer's repository: \`library.md\`, \`datalog.md\` and \`datascript.md\`.
`;

/**
 * Writes the entries and one chunk that they share, and returns the packages that they import.
 * @type {(folder: string) => Promise<Set<string>>}
 */
async function writeCode(folder) {
  const { metafile } = await build({
    entryPoints: SOURCES,
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    packages: "external",
    metafile: true,
    absWorkingDir: ROOT,
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports);
  return new Set(imports.filter(({ external }) => external).map(({ path }) => path));
}

/**
 * Writes the entries' declaration files, and those that these import.
 * @type {(folder: string) => void}
 */
function writeTypes(folder) {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.build.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const program = ts.createProgram(SOURCES, { ...options, types: [], emitDeclarationOnly: true });
  const needed = new Set(SOURCES);
  for (const path of needed) {
    const { diagnostics } = program.emit(program.getSourceFile(path), (_, text) => {
      const target = join(folder, relative(join(ROOT, "lib"), path).replace(/\.ts$/, ".d.ts"));
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith(".")) needed.add(resolve(dirname(path), fileName));
      }
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
}

/** @type {(imported: Set<string>) => object} */
function manifest(imported) {
  const { version, engines, dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const unknown = [...imported].find((name) => !(name in dependencies));
  if (unknown) throw new Error(`The engine imports ${unknown}, which is not among the dependencies.`);
  const entries = Object.entries(ENTRIES).map(([entry, folder]) => [
    entry,
    { types: `./${folder}/index.d.ts`, default: `./${folder}/index.js` },
  ]);
  return {
    name: NAME,
    version,
    description: "An immutable, in-memory Datalog database in the dialect of Datomic and DataScript",
    type: "module",
    sideEffects: false,
    engines,
    exports: { ...Object.fromEntries(entries), "./package.json": "./package.json" },
    dependencies: Object.fromEntries([...imported].sort().map((name) => [name, dependencies[name]])),
  };
}

async function reportBundles() {
  for (const [at, entry] of Object.keys(ENTRIES).entries()) {
    const options = { entryPoints: [SOURCES[at]], bundle: true, minify: true };
    const { outputFiles } = await build({ ...options, format: "esm", write: false });
    const kilobytes = Math.round(gzipSync(outputFiles[0].contents).length / 1024);
    process.stderr.write(`${NAME}${entry.slice(1)} is ${kilobytes} KB in a browser, minified and gzipped.\n`);
  }
}

const destination = resolve(process.argv[2] ?? ".");
const folder = mkdtempSync(join(tmpdir(), `${NAME}-`));
try {
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest(await writeCode(folder)), null, 2));
  writeFileSync(join(folder, "README.md"), README);
  writeTypes(folder);
  await reportBundles();
  mkdirSync(destination, { recursive: true });
  const args = ["pack", "--silent", "--pack-destination", destination];
  const npm = process.env.npm_execpath;
  const name = execFileSync(npm ? process.execPath : "npm", npm ? [npm, ...args] : args, { cwd: folder });
  process.stdout.write(`${join(destination, String(name).trim())}\n`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
