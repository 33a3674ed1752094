// Books of policies, from a file and in memory.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { call, termArguments, value } = require("../../lib");
const { inScratch, timed, timedCommand } = require("./timing");
const { annuities, book, median, policyOf, rates, unitLinked } = require("./work");

const UNIT_LINKED = { header: "age,term,fund", cellsOf: policyOf, terms: unitLinked };
const ANNUITIES = {
  header: "age,living benefit,fund,benefit base",
  cellsOf: (row) => [
    35 + (row % 40),
    ["accumulation", "withdrawal", "lifetime withdrawal"][row % 3],
    50_000 + 97 * (row % 997),
    100_000 - 13 * (row % 1009),
  ],
  terms: { ...annuities.lifetime, term: 20, "withdrawal rate": 0.05, "ratchet years": "none", lapse: 0.03 },
};

function portfolioOf({ header, cellsOf, terms }, count, lib) {
  const rows = Array.from({ length: count }, (_, row) => [row, ...cellsOf(row)].join(","));
  return inScratch((folder) => {
    writeFileSync(join(folder, "policies.csv"), `policy,${header}\n${rows.join("\n")}\n`);
    writeFileSync(join(folder, "terms.csv"), Object.entries(terms).join("\n"));
    return timedCommand(
      folder,
      "portfolio policies.csv --terms terms.csv --outputs value --out out.csv --threads 2".split(" "),
      lib,
    );
  });
}

/** What further policies cost once the program has started and warmed up on a first 10,000. The books take turns, so that all meet the same load. */
function fromFiles() {
  const release = process.env.UL_RELEASE && join(process.env.UL_RELEASE, "lib");
  const books = {
    start: [UNIT_LINKED, 10_000],
    small: [UNIT_LINKED, 20_000],
    large: [UNIT_LINKED, 110_000],
    // With no policies, so that the annuities pay for their value functions.
    noAnnuities: [ANNUITIES, 0],
    annuities: [ANNUITIES, 100_000],
    ...(release && {
      releaseStart: [UNIT_LINKED, 10_000, release],
      release: [UNIT_LINKED, 110_000, release],
    }),
  };
  const rounds = Array.from({ length: 5 }, () =>
    Object.fromEntries(Object.entries(books).map(([name, args]) => [name, portfolioOf(...args)])),
  );
  const beyond = (name, start) =>
    median(rounds.map((round) => round[name].time)) - median(rounds.map((round) => round[start].time));
  return {
    small: beyond("small", "start"),
    large: beyond("large", "start"),
    annuities: beyond("annuities", "noAnnuities"),
    release: release && beyond("release", "releaseStart"),
    megabytes: Math.max(...rounds.flatMap((round) => [round.large.megabytes, round.annuities.megabytes])),
  };
}

async function onScenarios() {
  const terms = { ...unitLinked, ...rates, paths: book.scenarios };
  const rows = Array.from({ length: book.policies }, (_, row) => policyOf(row));
  const names = ["maturity guarantee value", "death guarantee value"];
  const start = performance.now();
  const valued = call(
    "PORTFOLIO",
    [["age", "term", "fund"], ...rows],
    [names],
    ...termArguments(terms),
  ).slice(1);
  const each = (performance.now() - start) / book.policies;
  let row = 0;
  const alone = await timed(() => {
    const [age, term, fund] = policyOf(row++);
    value(names[0], { ...terms, age, term, fund });
  }, "mean");
  return { each, alone, value: valued.flat().reduce((one, other) => one + other) / book.policies };
}

module.exports = { fromFiles, onScenarios };
