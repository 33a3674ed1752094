// `npm run bench`: our side and the peers' on the same work, in one run, one after another.
const { spawnSync } = require("node:child_process");
const { availableParallelism, cpus } = require("node:os");
const { join } = require("node:path");
const { call, termArguments } = require("../../lib");
const { poolSize } = require("../../lib/jobs/protocol");
const { executablePath } = require("../support/browser");
const { fromFiles, onScenarios } = require("./books");
const { inBrowser } = require("./in-browser");
const { inNode } = require("./in-node");
const { market } = require("./market");
const { products } = require("./products");
const work = require("./work");

/** Each peer comes from the first Python that has it. Debian's packages belong to the system's, which need not be on the path. */
function runPeers() {
  const { age, term } = work.unitLinked;
  const table = call("MORTALITY", "SULT")
    .slice(1)
    .map(([, q]) => q);
  const market = termArguments({ ...work.unitLinked, ...work.rates, term: 40 });
  const input = JSON.stringify({
    ...work,
    table,
    deaths: table.slice(age, age + term),
    policies: Array.from({ length: work.book.policies }, (_, row) => work.policyOf(row)),
    scenarios: call("SCENARIOS", work.book.scenarios, ...market)
      .slice(1)
      .map((row) => row.slice(2)),
    threads: poolSize(availableParallelism()),
  });
  const env = {
    ...process.env,
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    PYTHONDONTWRITEBYTECODE: "1",
  };
  const found = {};
  for (const python of [process.env.UL_PYTHON, "python3", "/usr/bin/python3"].filter(Boolean)) {
    const missing = ["numpy", "quantlib"].filter((peer) => !found[peer]);
    const { error, status, stdout, stderr } = spawnSync(python, [join(__dirname, "peers.py"), ...missing], {
      input,
      env,
      encoding: "utf8",
    });
    if (error) continue;
    if (status !== 0) throw new Error(stderr);
    Object.assign(found, JSON.parse(stdout));
  }
  return found;
}

const figure = (number) => Number(number.toPrecision(3)).toLocaleString("en-US");
const ms = (time) => `${figure(time)} ms`;
const rate = (count, time) => `${figure(count / time / 1000)} M/s`;

/** A row of the table. `measure` gives ours, theirs and the ratio; what it needs may be missing. */
function row(name, needs, target, measure) {
  const missing = Object.keys(needs).filter((key) => !needs[key]);
  if (missing.length > 0) return [name, "", `${missing.join(" and ")} missing`, "", "", "not measured"];
  const [ours, against, ratio] = measure();
  const [comparison, bound] = target;
  return [
    name,
    ours,
    against,
    figure(ratio),
    `${comparison} ${bound}`,
    (comparison === "≥" ? ratio >= bound : ratio <= bound) ? "met" : "MISSED",
  ];
}

/** Speed means nothing unless both sides computed the same thing. */
function checkAgreement(ours, { numpy, quantlib }) {
  const pairs = [
    ["the quadrature", ours.quadrature.value, numpy?.quadrature.value, 1e-6],
    ["with-profits on Sobol points", ours.withProfits.value, numpy?.sobol.value, 7 * work.tolerance],
    ["the tree", ours.tree.value - work.tree.premium, numpy?.tree.value, 1e-6],
    ["unit-linked", ours.quadrature.value, numpy?.unitLinked.value, 5 * numpy?.unitLinked.error],
    ["with-profits", ours.withProfits.value, numpy?.withProfits.value, 7 * work.tolerance],
    ["the American put", ours.tree.value - work.tree.premium, quantlib?.tree.value, 0.01],
    ["the induction on the rate", ours.market.induction.value, numpy?.induction.value, 1e-6],
    [
      "unit-linked on stochastic rates",
      ours.market.pseudo.value,
      numpy?.stochastic.value,
      5 * numpy?.stochastic.error,
    ],
    ["the withdrawal benefit", ours.products.quarterly.value, numpy?.quarterly.value, 1e-3],
    ["optimal withdrawal", ours.products.optimal.value, numpy?.optimal.value, 1e-2],
    ["the book's mean guarantee", ours.book.value, numpy?.book.value, 0.01 * ours.book.value],
    ["the fitted rate volatility", ours.market.calibration.value, quantlib?.calibration.value, 1e-6],
  ];
  for (const [name, our, their, tolerance] of pairs.filter((pair) => pair[2] !== undefined)) {
    console.log(`${name}: ours ${our.toPrecision(7)}, the peer's ${their.toPrecision(7)}`);
    if (!(Math.abs(our - their) <= tolerance)) throw new Error(`The two sides disagree on ${name}.`);
  }
}

async function main() {
  const peers = runPeers();
  const ours = {
    ...(await inNode()),
    market: await market(),
    products: await products(),
    book: await onScenarios(),
    portfolio: fromFiles(),
  };
  const browser = executablePath && (await inBrowser());
  const { numpy: NumPy, quantlib: QuantLib } = peers;
  const pathSteps = 2 * work.pairs * work.unitLinked.term;
  const fullTree = ((work.steps + 1) * (work.steps + 2)) / 2;
  const versus = (our, their, name) => [ms(our), `${name} ${ms(their)}`, their / our];
  const times = (larger, smaller, name) => [ms(larger), `${name} ${ms(smaller)}`, larger / smaller];
  const inQ = (name, most, time) => row(name, {}, ["≤", most], () => times(time, ours.quadrature.time, "Q"));
  const underMemory = (name, megabytes) =>
    row(name, {}, ["≤", 1], () => [`${figure(megabytes)} MB`, "500 MB", megabytes / 500]);
  const { tree, portfolio, book } = ours;
  const { quarterly, fairFee, lifetime, optimal, dynamic } = ours.products;
  const { induction, toTolerance, pseudo, calibration, files } = ours.market;

  console.log(
    `${cpus().length} × ${cpus()[0].model}; Node ${process.versions.node}; Chromium ${browser?.version ?? "missing"}; NumPy ${NumPy?.version ?? "missing"}; QuantLib ${QuantLib?.version ?? "missing"}`,
  );
  checkAgreement(ours, peers);
  const rows = [
    ["work", "ours", "against", "ratio", "target", "result"],
    new Array(6).fill("---"),
    row("unit-linked by quadrature", { NumPy }, ["≥", 4], () =>
      versus(ours.quadrature.time, NumPy.quadrature.milliseconds, "NumPy"),
    ),
    row("a cell of a 50 × 50 grid, in the add-in", { NumPy, Chromium: browser }, ["≥", 2], () =>
      versus(browser.gridCell, NumPy.grid.milliseconds / 2500, "NumPy"),
    ),
    row("with-profits to 0.01% of the premium", { NumPy }, ["≥", 1], () =>
      versus(ours.withProfits.time, NumPy.sobol.milliseconds, "NumPy"),
    ),
    row("pseudo-random path steps", { NumPy }, ["≥", 1.3], () => [
      rate(pathSteps, ours.pseudo),
      `NumPy ${rate(pathSteps, NumPy.unitLinked.milliseconds)}`,
      NumPy.unitLinked.milliseconds / ours.pseudo,
    ]),
    row("the same with two workers", {}, ["≥", 1.7], () =>
      versus(ours.workers[1], ours.workers[0], "one worker"),
    ),
    row("surrender tree, nodes visited", { QuantLib }, ["≥", 15], () => [
      rate(tree.nodes, tree.time),
      `QuantLib ${rate(fullTree, QuantLib.tree.milliseconds)}`,
      tree.nodes / tree.time / (fullTree / QuantLib.tree.milliseconds),
    ]),
    row("surrender tree, whole valuation", { NumPy }, ["≥", 2], () =>
      versus(tree.time, NumPy.tree.milliseconds, "NumPy"),
    ),
    row("methods: quadrature against plain simulation", { NumPy }, ["≥", 150], () =>
      versus(ours.quadrature.time, NumPy.unitLinked.milliseconds, "NumPy"),
    ),
    row("methods: Sobol points and controls against plain simulation", { NumPy }, ["≥", 30], () =>
      versus(ours.withProfits.time, NumPy.withProfits.milliseconds, "NumPy"),
    ),
    row("fair participation, with-profits", {}, ["≤", 3], () =>
      times(ours.fair, ours.oneValuation, "one valuation"),
    ),
    row("the same, each in a new process", {}, ["≤", 3], () =>
      times(ours.coldFair, ours.coldValuation, "one valuation"),
    ),
    row("100,000 more policies", {}, ["≤", 11], () => times(portfolio.large, portfolio.small, "10,000 more")),
    underMemory("peak memory for those policies", portfolio.megabytes),
    row("participating on stochastic rates", { NumPy }, ["≥", 4], () =>
      versus(induction.time, NumPy.induction.milliseconds, "NumPy"),
    ),
    inQ("participating on stochastic rates", 15, induction.time),
    inQ("unit-linked on stochastic rates, to 0.1%", 100, toTolerance),
    row("pseudo-random path steps on stochastic rates", { NumPy }, ["≥", 1.3], () => [
      rate(pathSteps, pseudo.time),
      `NumPy ${rate(pathSteps, NumPy.stochastic.milliseconds)}`,
      NumPy.stochastic.milliseconds / pseudo.time,
    ]),
    row("Hull-White fitted to 10 × 10 swaptions", { QuantLib }, ["≥", 5], () =>
      versus(calibration.time, QuantLib.calibration.milliseconds, "QuantLib"),
    ),
    row("a file of 5,000 scenarios × 600 months", {}, ["≤", 11], () =>
      times(files[2].time - files[0].time, files[1].time - files[0].time, "500 scenarios"),
    ),
    underMemory("peak memory for that file", files[2].megabytes),
    row("withdrawal benefit, quarterly", { NumPy }, ["≥", 4], () =>
      versus(quarterly.time, NumPy.quarterly.milliseconds, "NumPy"),
    ),
    inQ("withdrawal benefit, quarterly", 12, quarterly.time),
    row("its fair fee", {}, ["≤", 8], () => times(fairFee, quarterly.time, "one valuation")),
    inQ("lifetime withdrawal with a ratchet", 30, lifetime.time),
    row("optimal withdrawal", { NumPy }, ["≥", 4], () =>
      versus(optimal.time, NumPy.optimal.milliseconds, "NumPy"),
    ),
    inQ("optimal withdrawal", 500, optimal.time),
    inQ("unit-linked with dynamic lapse", 10, dynamic.time),
    row("100,000 unit-linked policies", { UL_RELEASE: portfolio.release }, ["≥", 1.5], () =>
      versus(portfolio.large, portfolio.release, "first release"),
    ),
    row("100,000 variable annuities", {}, ["≥", 1], () =>
      versus(portfolio.annuities, portfolio.large, "unit-linked"),
    ),
    row("a policy of a book on 4,096 scenarios", {}, ["≤", 0.25], () =>
      times(book.each, book.alone, "alone"),
    ),
    row("a policy of a book on 4,096 scenarios", { NumPy }, ["≥", 1], () =>
      versus(book.each, NumPy.book.milliseconds / work.book.policies, "NumPy"),
    ),
    row("longest stall in 10,000 formulas", { Chromium: browser }, ["≤", 1], () => [
      ms(browser.stall),
      "100 ms",
      browser.stall / 100,
    ]),
    row("first estimate of a 1,500-step stream", { Chromium: browser }, ["≤", 1], () => [
      ms(browser.firstEstimate),
      "1,000 ms",
      browser.firstEstimate / 1000,
    ]),
  ];
  for (const cells of rows) console.log(`| ${cells.join(" | ")} |`);
}

main();
