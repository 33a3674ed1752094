// Stochastic rates, calibration and scenario files.
const { appendFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { call, termArguments, value } = require("../../lib");
const { inScratch, timed, timedCommand } = require("./timing");
const { median, pairs, participating, rates, swaptions, unitLinked } = require("./work");

const GUARANTEES = ["maturity guarantee value", "death guarantee value"];
let seed = 0;

/** The long shape, which is the slower to read, with a fund and a deflator to all their digits. */
function scenarioFileOf(count) {
  return inScratch((folder) => {
    const path = join(folder, "scenarios.csv");
    writeFileSync(path, "scenario,month,fund,deflator\n");
    for (let scenario = 1; scenario <= count; scenario++) {
      const wave = (month) => Math.sin(scenario * month) * Math.sqrt(month);
      const lines = Array.from(
        { length: 601 },
        (_, month) =>
          `${scenario},${month},${Math.exp(0.002 * month + 0.04 * wave(month))},${Math.exp(-0.002 * month - 0.003 * wave(month))}\n`,
      );
      appendFileSync(path, lines.join(""));
    }
    writeFileSync(join(folder, "terms.csv"), Object.entries(unitLinked).join("\n"));
    const runs = Array.from({ length: 3 }, () =>
      timedCommand(folder, ["report", "terms.csv", "--scenarios", "scenarios.csv"]),
    );
    return {
      time: median(runs.map(({ time }) => time)),
      megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
    };
  });
}

async function market() {
  const moving = { ...unitLinked, ...rates };
  const guarantees = (terms) => call("VALUE", [GUARANTEES], ...termArguments(terms))[0];
  const tolerance = 1e-3 * guarantees(moving)[0];
  const induction = () => value("surrender option", participating);
  const calibration = () => call("HULLWHITE", swaptions, unitLinked.rate);
  return {
    induction: { time: await timed(induction), value: induction() },
    toTolerance: await timed(() => guarantees({ ...moving, tolerance, paths: 1e7, seed: seed++ }), "mean"),
    pseudo: {
      time: await timed(() => guarantees({ ...moving, sampler: "pseudo", paths: 2 * pairs, seed: seed++ })),
      value: guarantees(moving).reduce((one, other) => one + other),
    },
    calibration: { time: await timed(calibration), value: calibration()[1][1] },
    files: [1, 500, 5000].map(scenarioFileOf),
  };
}

module.exports = { market };
