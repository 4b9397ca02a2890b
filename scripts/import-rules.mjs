// @ts-check
// Two ESLint rules that keep the layout of docs/internals/architecture.md.
// They are our own because the import plugins pass over `import type`, and a cycle of types confuses a reader too.
import { existsSync, readFileSync } from "node:fs";
import { posix, relative, sep } from "node:path";
import ts from "typescript";

const ROOT = posix.dirname(import.meta.dirname.replaceAll(sep, "/"));

/** The folders of lib/, from the top down. Each imports only from itself and from later rows. */
const LAYERS = [
  ["index.ts", "cli", "client"],
  ["server"],
  ["features"],
  ["resources"],
  ["http"],
  ["search"],
  ["store"],
  ["files", "stats"],
  ["datascript"],
  ["datalog"],
  ["edn"],
  ["support"],
];

/** These run in a browser too. */
const PORTABLE = ["client", "stats", "datascript", "datalog", "edn"];

/** What the typed client may run of the rest. From anything else it takes only types. */
const CLIENT_RUNS = /^lib\/(client|edn|support)\/|^lib\/resources\/model\/filter-syntax/;

/** Pages get their data from routes, so they take only types from these. */
const SERVER_SIDE = /^lib\/(cli|server|http|search|store)\/|\/routes\//;

/** @type {(file: string) => number} */
const levelOf = (file) => LAYERS.findIndex((folders) => folders.includes(file.split("/")[1]));

/** @type {(file: string) => string | undefined} */
const featureOf = (file) => /^lib\/features\/([^/]+)\//.exec(file)?.[1];

/**
 * Says why `file` may not import `target`, which is a path from the root or the name of a package.
 * @type {(file: string, target: string, isTypeOnly: boolean) => string | undefined}
 */
export function layerFault(file, target, isTypeOnly) {
  if (!file.startsWith("lib/")) {
    return !isTypeOnly && SERVER_SIDE.test(target) ? "Pages reach the system through app/_server." : undefined;
  }
  const folder = file.split("/")[1];
  if (levelOf(file) < 0) return `lib/${folder} is in no layer. Add it to scripts/import-rules.mjs.`;
  if (/^(next|react)(\/|$)/.test(target) && folder !== "server") return "Only app/ and lib/server know of Next.js.";
  if (target.startsWith("node:") && PORTABLE.includes(folder)) return `lib/${folder} must run in a browser.`;
  if (/^(app|test|bench|scripts)\//.test(target)) return "lib/ imports only from lib/.";
  if (!target.startsWith("lib/")) return undefined;
  if (target.split("/")[1] !== folder && levelOf(target) <= levelOf(file)) {
    return `lib/${folder} may import only from the layers below it.`;
  }
  if (folder === "client" && !isTypeOnly && !CLIENT_RUNS.test(target)) return "Take only types from the server.";
  const feature = featureOf(target);
  if (feature && feature !== featureOf(file) && target !== `lib/features/${feature}/index.ts`) {
    return `Reach the ${feature} feature through its index.ts.`;
  }
  return undefined;
}

/** @type {(file: string, specifier: string) => string} */
const targetOf = (file, specifier) =>
  specifier.startsWith(".") ? posix.join(posix.dirname(file), specifier) : specifier;

/** @type {Map<string, string[]>} */
const importsByFile = new Map();

/** @type {(file: string) => string[]} */
function importsOf(file) {
  const path = posix.join(ROOT, file);
  if (!importsByFile.has(file) && /\.tsx?$/.test(file) && !file.includes("/generated/") && existsSync(path)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(path, "utf8"));
    importsByFile.set(
      file,
      importedFiles.map(({ fileName }) => targetOf(file, fileName)),
    );
  }
  return importsByFile.get(file) ?? [];
}

/**
 * The shortest chain of imports that leads from `start` to `goal`, if there is one.
 * @type {(start: string, goal: string) => string[] | undefined}
 */
function importChain(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** @type {(faultOf: typeof layerFault) => import("eslint").Rule.RuleModule} */
function importRule(faultOf) {
  return {
    create(context) {
      const file = relative(ROOT, context.filename).replaceAll(sep, "/");
      /** @type {(node: import("eslint").Rule.Node & {source?: {value?: unknown}, importKind?: string, exportKind?: string}) => void} */
      const check = (node) => {
        if (typeof node.source?.value !== "string") return;
        const isTypeOnly = (node.importKind ?? node.exportKind) === "type";
        const message = faultOf(file, targetOf(file, node.source.value), isTypeOnly);
        if (message) context.report({ node, message });
      };
      return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
    },
  };
}

export default {
  rules: {
    layers: importRule(layerFault),
    "no-cycle": importRule((file, target) => {
      const chain = importChain(target, file);
      return chain && `Import cycle: ${[file, ...chain].join(" → ")}.`;
    }),
  },
};
