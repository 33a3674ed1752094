const js = require("@eslint/js");
const globals = require("globals");
const tseslint = require("typescript-eslint");

// Imports point one way: a layer may use only those before it.
const LAYERS = ["engine", "terms", "files", "analysis", "jobs", "sheets", "workbooks", "check"];
const HOSTS = ["functions", "taskpane", "examples", "playground", "cli", "site"];

const layering = LAYERS.map((layer, index) => ({
  files: [`src/${layer}/**`],
  ignores: ["src/{files,jobs}/node-*.ts"],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...LAYERS.slice(index + 1), ...HOSTS].join("|")})(/|$)`,
            message: `${layer} may not import from a layer above it.`,
          },
          { regex: "^node:", message: `${layer} also runs in Excel, which has no Node.` },
        ],
      },
    ],
    "no-restricted-globals": ["error", "window", "document", "process", "Office", "Excel", "CustomFunctions"],
  },
}));

module.exports = tseslint.config(
  { ignores: ["dist/", "lib/", "site/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { args: "all", argsIgnorePattern: "^_" }],
    },
  },
  // The metadata generator needs `any` to let Excel pass cells unconverted, and reads parameters that the code hands on whole.
  {
    files: ["src/functions/{basis,market,pricers,term-sheets}.ts"],
    rules: {
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-unused-vars": "off",
      "prefer-rest-params": "off",
    },
  },
  layering,
);
