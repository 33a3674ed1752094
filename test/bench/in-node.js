const { execFileSync } = require("node:child_process");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { call, startWorkers, termArguments, value } = require("../../lib");
const { Curve } = require("../../lib/engine/market/curve");
const { SurrenderTree } = require("../../lib/engine/models/surrender/tree");
const { inScratch, timed, timedCommand } = require("./timing");
const { median, pairs, steps, tolerance, tree, unitLinked, withProfits } = require("./work");

const LIB = join(__dirname, "../../lib");
/** A new seed for every run, so that none finds its paths stored or its result cached. */
let seed = 0;

async function withWorkers(threads) {
  const workers = startWorkers(threads);
  const terms = { ...unitLinked, method: "simulation", sampler: "pseudo", paths: 4e6 };
  const time = await timed(
    async () => void (await workers.call("VALUE", "value", ...termArguments({ ...terms, seed: seed++ }))),
  );
  workers.close();
  return time;
}

function inNewProcess(output) {
  const script = `const ul = require(${JSON.stringify(LIB)}), start = performance.now();
    ul.value(${JSON.stringify(output)}, ${JSON.stringify(withProfits)}); console.log(performance.now() - start)`;
  return median(Array.from({ length: 7 }, () => Number(execFileSync(process.execPath, ["-e", script]))));
}

function portfolioOf(count) {
  const rows = Array.from({ length: count }, (_, row) =>
    [row, 25 + (row % 35), 10 + (row % 31), 37 * (row % 997)].join(","),
  );
  return inScratch((folder) => {
    writeFileSync(join(folder, "policies.csv"), `policy,age,term,fund\n${rows.join("\n")}\n`);
    writeFileSync(join(folder, "terms.csv"), Object.entries(unitLinked).join("\n"));
    return timedCommand(
      folder,
      "portfolio policies.csv --terms terms.csv --outputs value --out out.csv".split(" "),
    );
  });
}

/** What further policies cost once the program has started and warmed up on a first 10,000. */
function portfolioScaling() {
  const runs = [0, 10_000, 100_000].map((more) =>
    Array.from({ length: 5 }, () => portfolioOf(10_000 + more)),
  );
  const [start, small, large] = runs.map((repeats) => median(repeats.map(({ time }) => time)));
  return {
    small: small - start,
    large: large - start,
    megabytes: Math.max(...runs[2].map(({ megabytes }) => megabytes)),
  };
}

function nodesVisited() {
  const contract = {
    stepsPerYear: tree["steps per year"],
    earliest: 0,
    latest: steps,
    surrenderRate: 0,
    deathRate: 0,
    fee: 0,
    foresight: 0,
  };
  return new SurrenderTree(
    contract,
    { curve: Curve.flat(0), volatility: tree.volatility },
    { age: 0, elapsed: 0, factor: 1 },
  ).nodes;
}

async function inNode() {
  const guarantees = () =>
    call("VALUE", ["maturity guarantee value", "death guarantee value"], ...termArguments(unitLinked));
  const toTolerance = () => value("value", { ...withProfits, tolerance, paths: 1e7, seed: seed++ });
  return {
    quadrature: { time: await timed(guarantees), value: guarantees()[0][0] + guarantees()[1][0] },
    // The mean, because the number of paths differs from seed to seed.
    withProfits: { time: await timed(toTolerance, "mean"), value: toTolerance() },
    pseudo: await timed(() =>
      value("value", {
        ...unitLinked,
        method: "simulation",
        sampler: "pseudo",
        paths: 2 * pairs,
        seed: seed++,
      }),
    ),
    tree: {
      time: await timed(() => value("value", tree)),
      value: value("value", tree),
      nodes: nodesVisited(),
    },
    oneValuation: await timed(() => value("margin", { ...withProfits, seed: seed++ })),
    fair: await timed(() => value("fair participation", { ...withProfits, seed: seed++ })),
    coldValuation: inNewProcess("margin"),
    coldFair: inNewProcess("fair participation"),
    workers: [await withWorkers(1), await withWorkers(2)],
    portfolio: portfolioScaling(),
  };
}

module.exports = { inNode };
