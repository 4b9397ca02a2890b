import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import ts from "typescript-eslint";
import imports from "./scripts/import-rules.mjs";

export default ts.config(
  { ignores: [".next", "dist", "public", "lib/store/generated", "next-env.d.ts", ".hero-explorer"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" } },
  {
    files: ["{app,lib,bench,scripts}/**/*.{ts,tsx}", "{proxy,instrumentation}.ts"],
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
  {
    files: ["{app,lib}/**/*.{ts,tsx}"],
    plugins: { imports },
    rules: { "imports/layers": "error", "imports/no-cycle": "error" },
  },
);
