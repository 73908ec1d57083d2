import js from "@eslint/js";
import globals from "globals";

// These are older than the rules, and are exempt. Every other file is checked.
const EXEMPT = [
  "pages/ui/web/{canvas,canvas_editor,canvas_view,chart_download,clicker,clipboard}.js",
  "pages/ui/web/{courier,outbox,sheet,sheet_rows,sheet_view}.js",
];

export default [
  { ignores: [".venv", ...EXEMPT] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-eval": "error", "no-implied-eval": "error", "no-var": "error", "prefer-const": "error" } },
  // A component's scripts are joined into one, so they share names without importing them.
  { files: ["**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
];
