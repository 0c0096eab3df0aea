import js from "@eslint/js";
import globals from "globals";

// These scripts are older than the linter. Add none: any other file in assets/ is linted.
const UNLINTED = [
  "access", "chart-export", "chart-table", "data", "dialog", "find", "first-chart", "grid",
  "hosting", "live", "map-taps", "marks", "pieces", "player", "router", "saved", "share", "slides",
  "sweeps", "tour", "waiting", "widgets",
];

export default [
  { ignores: UNLINTED.map((name) => `assets/${name}.js`) },
  js.configs.recommended,
  {
    languageOptions: {
      // The scripts are joined into one, so none may be a module or declare a name at its top level.
      sourceType: "script",
      globals: {
        ...globals.browser,
        dash_clientside: "readonly",
        dash_component_api: "readonly",
        Plotly: "readonly",
        React: "readonly",
        segdash: "readonly",
      },
    },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-implicit-globals": ["error", { lexicalBindings: true }],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
