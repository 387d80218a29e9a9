import js from "@eslint/js";
import globals from "globals";
import { readdirSync } from "node:fs";
import ts from "typescript-eslint";

/** The folders of src/, lowest first. Each may import those before it, and no others. */
const LAYERS = [
  "generated",
  "base",
  "problem",
  "formats",
  "engine",
  "search",
  "solvers",
  "inference",
  "validation",
  "experiments",
  "cli",
];
/** The code that does not have to run in browsers. */
const NODE_ONLY = ["src/base/platform/node*.ts", "src/formats/files/**", "src/cli/**"];

const unplaced = readdirSync(new URL("src", import.meta.url)).filter(
  (name) => !name.endsWith(".ts") && !LAYERS.includes(name),
);
if (unplaced.length > 0) throw new Error(`give src/${unplaced[0]} its place in LAYERS`);

const forbid = (...patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
const NODE_IMPORTS = { group: ["node:*", "**/files/**"], message: "This code also runs in browsers." };

const layerRules = LAYERS.flatMap((layer, index) => {
  const upward = {
    regex: `^(\\.\\./)+((index|node|tokens|coloring|csp|factors|colony|kinds)\\.js$${LAYERS.slice(index + 1)
      .map((name) => `|${name}/`)
      .join("")})`,
    message: "Imports point one way.",
  };
  return [
    { files: [`src/${layer}/**`], rules: forbid(upward) },
    { files: [`src/${layer}/**`], ignores: NODE_ONLY, rules: forbid(upward, NODE_IMPORTS) },
  ];
});

export default ts.config(
  { ignores: ["dist", "site", "src/generated", "test/fixtures"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["scripts/browser-tour.js"], languageOptions: { globals: globals.browser } },
  { files: ["demo/public/*.js"], languageOptions: { globals: globals.serviceworker } },
  {
    files: ["test/**/*.ts", "assembly/**/*.ts", "scripts/**/*.ts", "bench/**/*.ts"],
    extends: [ts.configs.recommended],
  },
  // AssemblyScript has 64-bit integers.
  { files: ["assembly/**/*.ts"], rules: { "no-loss-of-precision": "off" } },
  {
    files: ["src/**/*.ts", "demo/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
      "no-console": "error",
    },
  },
  ...layerRules,
  {
    files: ["src/**"],
    ignores: NODE_ONLY,
    rules: { "no-restricted-globals": ["error", "process", "Buffer"] },
  },
  {
    files: ["demo/**/*.ts"],
    rules: forbid({
      group: ["../**/src/**", "../**/dist/**"],
      message: "Use the public API, #kinds or #wording.",
    }),
  },
);
