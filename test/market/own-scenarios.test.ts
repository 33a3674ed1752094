import { truncateSync } from "node:fs";
import { join } from "node:path";
import { call, readScenarios, startWorkers, termArguments } from "../../lib";
import { requestOf } from "../../src/analysis/request";
import { scratch } from "../support/command-line";
import { asLong, CURVE, meanAndError, RATES } from "../support/markets";
import { file } from "../support/pasted";
import {
  badInput,
  byName,
  cell,
  columns,
  example,
  noAnswer,
  outsideExcel,
  pairs,
  total,
  ul,
  value,
} from "../support/ul";

const MARKET = { rate: CURVE, volatility: 0.2, ...RATES };
const WIDE = ul("SCENARIOS", 300, ...pairs(MARKET), "term", 3, "periods per year", 2, "sampler", "pseudo");
const POLICY = {
  model: "unit-linked",
  mortality: "none",
  term: 3,
  fund: 100,
  "saving premium": 10,
  "total premium": 12,
  "maturity guarantee": 140,
  fee: 0.02,
  "fee kept": 0.5,
  expenses: 3,
  lapse: 0.1,
  "surrender charge": 4,
};
const on = (scenarios, changes = {}) => ({ ...POLICY, "economic scenarios": scenarios, ...changes });
const PLAIN = value("margin", on(WIDE));
const yearly = (row) => [2, 4, 6, 8].map((column) => row[column]);
const PATHS = Array.from({ length: 300 }, (_, at) => [yearly(WIDE[2 * at + 1]), yearly(WIDE[2 * at + 2])]);

test("unit-linked is the plain mean of its deflated cash flows, with an error of s/√n", () => {
  const margins = PATHS.map(([index, deflator]) => {
    let [fund, margin] = [100, 0];
    for (let year = 1; year <= 3; year++) {
      const grown = ((fund + 10) * index[year]) / index[year - 1];
      fund = 0.98 * grown;
      margin += 0.9 ** (year - 1) * (2 * deflator[year - 1] + deflator[year] * (0.01 * grown - 3 + 0.1 * 4));
    }
    return margin - 0.9 ** 3 * deflator[3] * Math.max(140 - fund, 0);
  });
  const [mean, error] = meanAndError(margins);
  expect([PLAIN, value("standard error of margin", on(WIDE))]).toEqual([
    expect.closeTo(mean, 10),
    expect.closeTo(error, 10),
  ]);
  expect(byName(ul("SIMULATE", "margin", ...pairs(on(WIDE))))).toMatchObject({ estimate: PLAIN, paths: 300 });
  const schedule = columns(ul("SCHEDULE", ...pairs(on(WIDE))));
  expect(total(schedule.margin)).toBeWithin(mean, 1e-10);
  expect(schedule["discount factor"][2]).toBeWithin(
    meanAndError(PATHS.map(([, deflator]) => deflator[3]))[0],
    1e-13,
  );
});

test("so is equity-linked", () => {
  const terms = {
    model: "equity-linked",
    term: 3,
    guarantee: 0.01,
    participation: 0.7,
    "participations per year": 1,
    "economic scenarios": WIDE,
  };
  const [mean, error] = meanAndError(
    PATHS.map(
      ([index, deflator]) =>
        deflator[3] *
        (1.01 ** 3 +
          0.7 *
            total(
              [1, 2, 3].map((year) => 1.01 ** (3 - year) * Math.max(index[year] - 1.01 * index[year - 1], 0)),
            )),
    ),
  );
  expect(ul("VALUE", [["value", "standard error of value"]], ...pairs(terms))).toEqual([
    [expect.closeTo(mean, 12), expect.closeTo(error, 10)],
  ]);
  expect(value("margin", { ...terms, participation: value("fair participation", terms) })).toBeWithin(
    0,
    1e-7,
  );
});

test("many scenarios meet the market that they came from", () => {
  const terms = { ...example("with-profits"), term: 8, scheme: "geometric", ...MARKET };
  const scenarios = outsideExcel("SCENARIOS", 8192, ...pairs(terms));
  const [estimate, error] = outsideExcel(
    "VALUE",
    [["value", "standard error of value"]],
    ...pairs(terms),
    "economic scenarios",
    scenarios,
  )[0];
  expect(estimate).toBeWithin(value("value", terms), error);
});

describe("the same figure comes from", () => {
  const [header, ...rows] = WIDE;
  const timed = (corner, time) => [["scenario", corner, ...header.slice(2).map(time)], ...rows];
  const long = asLong(WIDE);
  const texts = (range, write) =>
    range.map((row) => row.map((entry) => (typeof entry === "number" ? write(entry) : entry)));

  test.each([
    ["the long shape", long],
    ["long rows sorted by time", [long[0], ...long.slice(1).sort((a, b) => b[1] - a[1])]],
    [
      "columns in another order, as trials",
      long.map(([scenario, time, fund, deflator], at) => [time, deflator, at ? scenario : "Trial", fund]),
    ],
    [
      "months",
      asLong(
        timed("variable", (time) => 12 * time),
        "Month",
      ),
    ],
    ["months, said in a title", [["Times in months"], [], ...timed("variable", (time) => 12 * time)]],
    ["times with their unit", timed("Variable", (time) => `${12 * time}M`)],
    [
      "calendar years",
      asLong(
        timed("variable", (time) => 2026 + time),
        "year",
      ),
    ],
    [
      "an index that starts at 250",
      [
        header,
        ...rows.map((row) => row.map((entry, at) => (at > 1 && row[1] === "fund" ? 250 * entry : entry))),
      ],
    ],
    ["decimal commas", texts(WIDE, (figure) => String(figure).replace(".", ","))],
    [
      "a set with rates, blank rows and a footer",
      [...long.map((row, at) => [...row, at ? -0.01 : "short rate"]), [], ["Source: our generator"]],
    ],
    ["blanks that arrive as 0", [...WIDE.map((row) => [...row, 0]), new Array(10).fill(0)]],
  ])("%s", (_, scenarios) => expect(value("margin", on(scenarios))).toBeWithin(PLAIN, 1e-10));
});

test("without a deflator, rate discounts; with one, the market's terms are unused", () => {
  const funds = WIDE.filter((row) => row[1] !== "deflator");
  const sure = WIDE.map((row) =>
    row[1] === "deflator" ? row.map((entry, at) => (at > 1 ? 1.03 ** -WIDE[0][at] : entry)) : row,
  );
  expect(value("margin", on(funds, { rate: 0.03 }))).toBeWithin(value("margin", on(sure)), 1e-10);
  expect(value("margin", on(funds))).toEqual(badInput("rate is missing; it must discount"));
  const full = on(WIDE, { ...MARKET, volatility: "none", paths: 100 });
  expect(value("margin", full)).toBe(PLAIN);
  expect(byName(ul("REPORT", ...pairs(full)))["unused terms"]).toBe(
    "rate, rate volatility, mean reversion, rate correlation, paths",
  );
  expect(cell("GRID", "margin", "rate shift", [0, 0.01], "fee", 0, ...pairs(full))).toEqual(
    badInput("rate shift is not used"),
  );
  expect(value("fair volatility", full)).toEqual(badInput("volatility is not used"));
  expect(value("time value of margin", full)).toEqual(
    badInput("There is no time value of margin on economic scenarios"),
  );
  expect(ul("GREEKS", "margin", ...pairs(full)).map(([name]) => name)).toEqual([
    "term",
    "fund",
    "fee",
    "lapse factor",
  ]);
});

test("each policy may hold another fund", () => {
  const bonds = WIDE.filter((row) => row[1] === "deflator").map((row) =>
    row.map((entry, at) => (at > 1 ? 1 / entry : at ? "Bonds" : entry)),
  );
  const both = [...WIDE, ...bonds];
  const alone = [
    WIDE[0],
    ...bonds.map((row) => row.with(1, "fund")),
    ...WIDE.filter((row) => row[1] === "deflator"),
  ];
  expect(
    ul("PORTFOLIO", [["fund variable"], ["fund"], ["bonds"], ["gold"]], "margin", ...pairs(on(both))).flat(),
  ).toEqual([
    "margin",
    PLAIN,
    value("margin", on(alone)),
    badInput(
      'fund variable is "gold", but the funds that economic scenarios may hold are "fund" and "Bonds"',
    ),
  ]);
});

test("the report tests the martingale, and warns of a fund that drifts", () => {
  const departures = [1, 2, 3]
    .map((year) => meanAndError(PATHS.map(([index, deflator]) => index[year] * deflator[year])))
    .map(([mean, error]) => Math.abs(mean - 1) / error);
  const sound = byName(ul("REPORT", ...pairs(on(WIDE))));
  expect([sound["martingale test"], sound.warning, sound["economic scenarios"]]).toEqual([
    expect.closeTo(Math.max(...departures), 9),
    undefined,
    "300 scenarios",
  ]);
  const realWorld = WIDE.map((row) =>
    row.map((entry, at) => (at > 1 && row[1] === "fund" ? entry * 1.05 ** WIDE[0][at] : entry)),
  );
  expect(ul("REPORT", ...pairs(on(realWorld))).find(([name]) => name === "warning")[2]).toContain(
    "fail the martingale test",
  );
});

test("one scenario has a value, but no standard error", () =>
  expect(ul("VALUE", [["expense value", "standard error of value"]], ...pairs(on(WIDE.slice(0, 3))))).toEqual(
    [
      [
        expect.closeTo(3 * total([1, 2, 3].map((year) => 0.9 ** (year - 1) * PATHS[0][1][year])), 12),
        noAnswer("One scenario"),
      ],
    ],
  ));

test.each([
  ["a,b,c/ 1,2,3", "has no header"],
  ["scenario,variable,0,1", "no rows under it"],
  ["scenario,variable,1,2/ 1,fund,1,1.1", 'has no time 0 to start from: its first time is "1"'],
  [
    "scenario,variable,0,2/ 1,fund,1,1.1",
    "has no time 1, which is one of the contract's dates; the nearest are 0 and 2",
  ],
  ["scenario,variable,0,0.5/ 1,fund,1,1.1", "they end at 0.5"],
  ["scenario,variable,0,1,1/ 1,fund,1,1,1", 'row 1, has the time "1" twice'],
  ["scenario,variable,0,1,600/ 1,fund,1,1,1", 'For months, head the times "months"'],
  ["scenario,variable,0,1/ 1,fund,1,1.1/ 2,fund,1", "row 3, has no figure for fund in scenario 2 at time 1"],
  ["scenario,variable,0,1/ 1,fund,1,1.1,1.2", 'row 2, has "1.2" under no time'],
  [
    "scenario,variable,0,1/ 1,fund,0,0.05",
    'has "0" for fund in scenario 1 at time 0. It must be above 0: an index',
  ],
  ["scenario,variable,0,1/ 1,fund,1,1.1/ 1,deflator,1,NaN", 'has "NaN" for deflator in scenario 1 at time 1'],
  ["scenario,variable,0,1/ 1,fund,1,1.1/ 1,fund,1,1.2", "two rows for fund in scenario 1"],
  ["scenario,variable,0,1/ 1,fund,1,1.1/ 1,deflator,1,1/ 2,fund,1,1.1", "no row for deflator in scenario 2"],
  ["scenario,variable,0,1/ 1,fund,1,1.1/ ,deflator,1,1", "row 3, has blank for its scenario"],
  ["scenario,time,fund/ 1,0,1/ 1,1,1.1/ 2,0,1", "no row for time 1 in scenario 2"],
  ["scenario,time,fund/ 1,0,1/ 1,end,1.1", 'row 3, has "end" where a time'],
  [
    "scenario,year,fund,deflator/ 1,2027,1,0.9/ 1,2028,1,0.8/ 2,2027,1,0.95/ 2,2028,1,0.8",
    "The first time must be today",
  ],
  ["scenario,time,fund,discount factor/ 1,0,1,1/ 1,1,1.1,0.9", 'but none named "deflator"'],
  ["scenario,time,equity/ 1,0,1/ 1,1,1.1", 'fund variable is "fund"'],
  ['scenario,time,fund/ 1,0,"1,000"/ 1,1,"1,100"', "is ambiguous"],
  ['scenario,time,fund/ 1,0,999.5/ 1,1,"1,100"', 'has both "999.5" and "1,100"'],
])("refuses %s", (text, message) =>
  expect(value("margin", on(file(text), { term: 1, rate: 0.02 }))).toEqual(badInput(message)),
);

test("a set is read once, and a call's key holds only its name", () => {
  const [first, second, changed] = [WIDE, WIDE, WIDE.with(5, WIDE[5].with(4, 1))].map((scenarios) =>
    requestOf("VALUE", ["margin", "economic scenarios", scenarios]),
  );
  expect(second.terms[1].scenarios).toBe(first.terms[1].scenarios);
  expect(JSON.stringify(first).length).toBeLessThan(300);
  expect(JSON.stringify(changed)).not.toBe(JSON.stringify(first));
});

describe("as a file", () => {
  const { folder, write, run } = scratch();
  const csv = (range) => range.map((row) => row.join(",")).join("\r\n");
  write("long.csv", csv(asLong(WIDE)));
  write("terms.csv", csv(Object.entries(POLICY)));

  test("it gives the range's numbers, on any number of threads", () => {
    const named = write("named.csv", csv([...Object.entries(POLICY), ["economic scenarios", "long.csv"]]));
    expect(
      JSON.parse(run(["report", named, "--json"]).stdout).find(({ name }) => name === "margin").value,
    ).toBe(PLAIN);
    write("policies.csv", `fund\n${"100\n".repeat(400)}`);
    const { stdout } = run([
      "portfolio",
      "policies.csv",
      "--terms",
      "terms.csv",
      "--scenarios",
      "long.csv",
      "--outputs",
      "margin",
      "--json",
      "--threads",
      "2",
    ]);
    expect(new Set(JSON.parse(stdout).map(({ outputs }) => outputs.margin))).toEqual(new Set([PLAIN]));
  });

  test("the library shares it with its workers", async () => {
    const scenarios = await readScenarios(join(folder, "long.csv"));
    expect(Object.prototype.toString.call(scenarios.scenarios.variables[0].figures.buffer)).toBe(
      "[object SharedArrayBuffer]",
    );
    const args = [
      "GRID",
      "margin",
      "fund",
      Array.from({ length: 200 }, (_, at) => at),
      "fee",
      [0, 0.02],
      ...termArguments(on(scenarios)),
    ];
    const workers = startWorkers(2);
    const grid = await workers.call(...args);
    workers.close();
    expect([grid, grid[100][1]]).toEqual([call(...args), PLAIN]);
  });

  test("one that is malformed or too large is refused, with its name", () => {
    write("bad.csv", "scenario,time,fund,deflator\n1,0,1,1\n1,1,1.1,-0.02\n");
    truncateSync(join(folder, write("huge.csv", "")), 401 * 2 ** 20);
    expect(
      ["bad.csv", "huge.csv"].map((name) => run(["report", "terms.csv", "--scenarios", name])),
    ).toMatchObject([
      {
        status: 1,
        stderr: expect.stringContaining(
          'bad.csv: economic scenarios, line 3, has "-0.02" for deflator in scenario 1 at time 1',
        ),
      },
      {
        status: 1,
        stderr: expect.stringContaining("huge.csv: The file has 401 MB; the limit for scenarios is 400 MB"),
      },
    ]);
  });
});
