import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

/** The folders of src/, lowest first. Each may import those before it, and no others. */
const LAYERS = ["core", "problem", "formats", "files", "engine", "colony", "solve", "tokens", "study", "cli"];

const forbid = (...patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
const NODE_ONLY = { group: ["node:*", "**/files/**"], message: "This code also runs in browsers." };

const layerRules = LAYERS.slice(0, -1).map((layer, index) => {
  const above = LAYERS.slice(index + 1).map((name) => `**/${name}/**`);
  const upward = {
    group: [...above, "../**/index.js", "../**/node.js", "../tokens.js", "../colony.js"],
    message: "Imports point one way.",
  };
  return {
    files: [`src/${layer}/**`],
    rules: layer === "files" ? forbid(upward) : forbid(upward, NODE_ONLY),
  };
});

export default ts.config(
  { ignores: ["dist", "site", "src/generated"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["test/**/*.ts", "assembly/*.ts"], extends: [ts.configs.recommended] },
  // AssemblyScript has 64-bit integers.
  { files: ["assembly/*.ts"], rules: { "no-loss-of-precision": "off" } },
  {
    files: ["src/**/*.ts", "demo/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-console": "error",
    },
  },
  ...layerRules,
  {
    files: ["src/**"],
    ignores: ["src/cli/**", "src/files/**", "src/base/platform/node.ts"],
    rules: { "no-restricted-globals": ["error", "process", "Buffer"] },
  },
  {
    files: ["demo/**/*.ts"],
    rules: forbid({ group: ["../**/src/**", "../**/dist/**"], message: "Use the public API." }),
  },
);
