const { execFileSync } = require("node:child_process");
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

async function timed(run, statistic = "p50") {
  const { Bench } = await import("tinybench");
  const [task] = await new Bench({
    time: 1000,
    iterations: 7,
    warmupTime: 400,
    warmupIterations: 2,
    throws: true,
  })
    .add("work", run)
    .run();
  return task.result.latency[statistic];
}

/** Runs `use` with a folder that is removed afterwards. */
function inScratch(use) {
  const folder = mkdtempSync(join(tmpdir(), "ul-bench-"));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The whole command, start-up and workers included. `lib` may be another release's. */
function timedCommand(folder, args, lib = join(__dirname, "../../lib")) {
  writeFileSync(
    join(folder, "peak.js"),
    'if (require("node:worker_threads").isMainThread) process.on("exit", () => console.log(process.resourceUsage().maxRSS));',
  );
  const start = performance.now();
  const output = execFileSync(process.execPath, ["-r", "./peak.js", join(lib, "cli/main.js"), ...args], {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
  });
  return { time: performance.now() - start, megabytes: Number(output.trim().split("\n").at(-1)) / 1024 };
}

module.exports = { inScratch, timed, timedCommand };
