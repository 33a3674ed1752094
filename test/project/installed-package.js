// Installs the package outside the checkout and uses it: `node test/project/installed-package.js [git]`.
// It needs the npm registry, so it is not part of `npm test`.
const assert = require("node:assert/strict");
const { execSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const { mkdtempSync, readdirSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { openSite, ROOT } = require("../support/browser");

const folder = mkdtempSync(join(tmpdir(), "ul-installed-"));
const run = (command, cwd = folder) =>
  execSync(command, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const write = (name, text) => writeFileSync(join(folder, name), text);

function install() {
  write("package.json", '{ "private": true }');
  if (process.argv[2] === "git") return run(`npm install "git+${pathToFileURL(ROOT)}"`);
  run(`npm pack --loglevel warn --pack-destination "${folder}"`, ROOT);
  run(`npm install ./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`);
}

function useCommandAndLibrary() {
  write(
    "terms.csv",
    "model,equity-linked\ncontinuous guarantee,2%\ncontinuous rate,10%\nvolatility,25%\nterm,10\nparticipation,93.06%\n",
  );
  for (const method of ["formula", "simulation"]) {
    const report = JSON.parse(
      run(`npx ul-excel report terms.csv --json --set method=${method} --set paths=1000000`),
    );
    assert.ok(
      Math.abs(report.find(({ name }) => name === "value").value - 1) < 1e-3,
      "Chen's fair contract is worth its premium",
    );
  }
  write(
    "use.mts",
    'import { call, type Range } from "ul-excel";\nconst rows: Range = call("FAIRALPHA", 0.02, 0.1, 0.25, 10);\nconsole.log(rows[0][0]);\n',
  );
  run(`node "${require.resolve("typescript/bin/tsc")}" use.mts --strict --module node16 --target es2022`);
  assert.equal(Number(run("node use.mjs")).toFixed(4), "0.9306");
}

async function usePlayground() {
  const server = spawn(
    process.execPath,
    [join(folder, "node_modules/ul-excel/lib/cli/main.js"), "serve", "--port", "0"],
    { cwd: folder },
  );
  try {
    const [banner] = await once(server.stdout, "data");
    const site = await openSite({ url: /http\S+/.exec(banner)[0] });
    try {
      const page = await site.openPlayground();
      await page.waitForFunction(
        () =>
          window.univerAPI.getActiveWorkbook().getActiveSheet().getRange("J13").getDisplayValue() ===
          "0.9306",
      );
    } finally {
      await site.close();
    }
  } finally {
    server.kill();
  }
}

async function main() {
  try {
    install();
    useCommandAndLibrary();
    await usePlayground();
    console.log("The installed package prices a contract, has types, and serves a working playground.");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

main();
