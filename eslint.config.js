import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import ts from "typescript-eslint";

/** From the top down. A layer imports only from those below it. */
const LAYERS = [
  ["cli"],
  ["server", "system"],
  ["client"],
  ["http"],
  ["xtdb", "course"],
  ["heroes", "datasets"],
  ["resources"],
  ["stats", "csv"],
  ["store"],
  ["datalog"],
  ["edn"],
];

/** These run in a browser too. */
const PORTABLE = ["client", "stats", "datalog", "edn"];

const restrict = (files, patterns) => ({
  files,
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
});

const layerRules = LAYERS.flatMap((peers, level) =>
  peers.map((layer) => {
    const above = LAYERS.slice(0, level).flat();
    return restrict(
      [`lib/${layer}/**`, `lib/${layer}.ts`],
      [
        {
          regex: `^(\\.\\./)+(${["app", ...above].join("|")})(/|\\.ts$)`,
          message: `lib/${layer} may import only from the layers below it.`,
        },
        ...(level > 1 ? [{ regex: "^(next|react)(/|$)", message: "Only app/ and the server know of Next.js." }] : []),
        ...(PORTABLE.includes(layer) ? [{ regex: "^node:", message: `lib/${layer} must run in a browser.` }] : []),
        ...(layer === "client"
          ? [
              {
                regex: "^\\.\\./(?!edn/|resources/filter-syntax)",
                allowTypeImports: true,
                message: "Take only types from the server.",
              },
            ]
          : []),
      ],
    );
  }),
);

export default ts.config(
  { ignores: [".next", "dist", "lib/store/generated", "next-env.d.ts", ".hero-explorer"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" } },
  {
    files: ["{app,lib,bench,scripts}/**/*.{ts,tsx}"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  {
    files: ["app/**/*.{ts,tsx}"],
    extends: [reactHooks.configs.flat.recommended],
    // This one reports what the React Compiler would skip, and the build does not use it.
    rules: { "react-hooks/incompatible-library": "off" },
  },
  ...layerRules,
  restrict(
    ["app/**"],
    [
      {
        regex: "/lib/(store|system|server|cli|http)(/|\\.ts$)",
        allowTypeImports: true,
        message: "Pages reach the running system through app/_server, and know nothing of storage.",
      },
    ],
  ),
);
