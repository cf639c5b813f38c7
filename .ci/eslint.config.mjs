import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/node_modules/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["**/testdata/**/*.js"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["**/testdata/**/*.mjs", "**/page/*.js"], languageOptions: { globals: globals.browser } },
];
