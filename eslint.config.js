import eslint from "@eslint/js";
import { defineConfig } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import typescript from "typescript-eslint";

const untyped = ["**/*.test.ts", "**/*.fixture.ts", "test/**", "**/*.js", "**/*.cjs"];

export default defineConfig(
  { ignores: ["**/dist/", ".retort/", "services/web/src/api/openapi.d.ts"] },
  eslint.configs.recommended,
  typescript.configs.strictTypeChecked,
  {
    languageOptions: { globals: globals.node, parserOptions: { projectService: true } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    ignores: untyped,
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["services/web/src/**"], extends: [reactHooks.configs.flat.recommended] },
  { files: untyped, extends: [typescript.configs.disableTypeChecked] },
);
