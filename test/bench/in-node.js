const { execFileSync } = require("node:child_process");
const { join } = require("node:path");
const { call, startWorkers, termArguments, value } = require("../../lib");
const { Curve } = require("../../lib/engine/market/curve");
const { SurrenderTree } = require("../../lib/engine/models/surrender/tree");
const { timed } = require("./timing");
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
  };
}

module.exports = { inNode };
