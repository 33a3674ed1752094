// Runs after tsc, whose output in lib/ makes the metadata and the help page.
const { readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const CustomFunctionsMetadataPlugin = require("custom-functions-metadata-plugin");
const { EsbuildPlugin } = require("esbuild-loader");
const MiniCssExtractPlugin = require("mini-css-extract-plugin");
const { Compilation, sources } = require("webpack");
const { helpPage } = require("./lib/site/help-page");
const { completeMetadata } = require("./lib/site/metadata");

const here = (...path) => join(__dirname, ...path);
const TARGET = "es2022";

/** Adds the site's files that are not bundles. */
function siteFiles(compiler) {
  compiler.hooks.thisCompilation.tap("site files", (compilation) => {
    const stage = Compilation.PROCESS_ASSETS_STAGE_SUMMARIZE;
    compilation.hooks.processAssets.tapPromise({ name: "site files", stage }, async (assets) => {
      const add = (name, content) => (assets[name] = new sources.RawSource(content));
      const metadata = completeMetadata(JSON.parse(assets["functions.json"].source()));
      add("functions.json", JSON.stringify(metadata, null, 2));
      add("help.html", await helpPage(metadata));
      add("manifest.xml", readFileSync(here("manifest.xml")));
      for (const icon of readdirSync(here("assets")))
        add(`assets/${icon}`, readFileSync(here("assets", icon)));
      // The hash keeps a browser from mixing the scripts of two builds.
      const page = (...path) =>
        readFileSync(here("src", ...path), "utf8").replaceAll("?v=BUILD", `?v=${compilation.hash}`);
      add("index.html", page("playground", "index.html"));
      add("taskpane.html", page("taskpane", "taskpane.html"));
    });
  });
}

module.exports = {
  mode: "production",
  context: __dirname,
  entry: {
    functions: "./src/functions/index.ts",
    worker: "./src/jobs/web-worker.ts",
    taskpane: "./src/taskpane/index.ts",
    playground: "./src/playground/index.ts",
  },
  output: { path: here("dist"), chunkFilename: "chunks/[id].js", clean: true, publicPath: "" },
  resolve: {
    extensions: [".ts", ".tsx", ".js"],
  },
  module: {
    rules: [
      { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: TARGET } },
      { test: /\.css$/, use: [MiniCssExtractPlugin.loader, "css-loader"], sideEffects: true },
    ],
  },
  plugins: [
    new CustomFunctionsMetadataPlugin({
      input: ["pricers", "term-sheets", "basis", "market"].map((name) =>
        here("src", "functions", `${name}.ts`),
      ),
      output: "functions.json",
    }),
    new MiniCssExtractPlugin(),
    siteFiles,
  ],
  // The default minifier takes over a minute on the spreadsheet's bundle.
  optimization: { minimizer: [new EsbuildPlugin({ target: TARGET, css: true, legalComments: "eof" })] },
  cache: { type: "filesystem", buildDependencies: { config: [__filename] } },
  performance: false,
  stats: "errors-warnings",
};
