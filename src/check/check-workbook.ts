// A contract rebuilt in native formulas, beside UL's figures.
import { requestOf, type FunctionName, type Request } from "../analysis/request";
import { ENGINE_VERSION } from "../analysis/version";
import { NoAnswer, showCount } from "../engine/errors";
import type { Work } from "../engine/work";
import { Scheduler } from "../jobs/scheduler";
import type { Range } from "../terms/cells";
import { isUnused, readContract, valueOf, type Contract } from "../terms/contract";
import type { LifeValues } from "../terms/models/life";
import type { MarketValues } from "../terms/models/market";
import { listOf } from "../terms/names";
import { readSheet } from "../terms/read-sheet";
import type { Sheet } from "../terms/sheet";
import { xlsxOf } from "../workbooks/write";
import { Book } from "./book";
import { Inputs } from "./inputs";
import { recordLife } from "./life";
import { recordMarket } from "./market";
import { equityLinked } from "./models/equity-linked";
import { insuranceIndex, survivorPool } from "./models/indifference";
import { participating } from "./models/participating";
import { unitLinked } from "./models/unit-linked";
import { variableAnnuity } from "./models/variable-annuity";
import { withProfits } from "./models/with-profits";
import type { Value } from "./native-functions";
import { addMartingaleTest, type Projection } from "./projection";
import { reAdded } from "./re-added";
import type { Formulas, Rebuild } from "./rebuild";
import { storedScenarios } from "./stored-scenarios";
import { STORED, TEXT } from "./table";
import { addVerdicts, DIFFERS, NOT_RECOMPUTED, type Verdict } from "./verdicts";

/** On fixed rates. */
const EXACT: Record<string, (rebuild: Rebuild<never>) => Formulas> = {
  "equity-linked": equityLinked,
  participating,
  "survivor-pool": survivorPool,
  "insurance-index": insuranceIndex,
};
/** With static behaviour. */
const PROJECTED: Record<string, (projection: Projection<never>) => void> = {
  "unit-linked": unitLinked,
  "with-profits": withProfits,
  "variable-annuity": variableAnnuity,
};

/** As shares of the largest output: rounding, the accuracy of a quadrature, and that of optimal withdrawal's parts. */
const [ROUNDING, QUADRATURE, PARTS] = [1e-9, 1e-5, 1e-4];
const STANDARD_ERRORS = 4;
const FIRST_SHEETS = [
  "Check",
  "Inputs",
  "By year",
  "Mortality",
  "Improvement",
  "Curve",
  "Volatility",
  "Dynamic lapse",
  "Steps",
];

export interface CheckWorkbook {
  bytes: Uint8Array<ArrayBuffer>;
  /** How the contract was rebuilt, and what was not. */
  notes: string[];
  /** The rows that are not within their allowance. */
  differing: string[];
}

/** What each way of checking works with. */
interface Job extends Rebuild {
  sheet: Sheet;
  /** UL's report, by name. */
  figures: Map<string, Value>;
  /** The largest output. */
  size: number;
  ask(name: FunctionName, ...moreTerms: Range[]): Promise<Range>;
}

interface Checked {
  verdicts: Verdict[];
  notes: string[];
}

const scheduler = new Scheduler();
const inSlices = <T>(work: Work<T>): Promise<T> =>
  new Promise((done, failed) => scheduler.run(work, { done, failed }));
const byName = (report: Range): Map<string, Value> =>
  new Map(report.map(([name, value]) => [String(name), value as Value]));
const errorOf = (figures: Map<string, Value>, name: string): number =>
  Number(figures.get(`standard error of ${name}`)) || 0;

/** The largest output, unless all of them are next to nothing beside the contract's amounts. */
function sizeOf(contract: Contract, figures: Map<string, Value>): number {
  const { outputs, terms } = contract.model;
  const amounts = Object.values(terms).flatMap(({ name, unit }) =>
    unit === "money" ? 1e-6 * Number(valueOf(contract, name)) : [],
  );
  return Math.max(
    ...[...Object.keys(outputs).map((name) => Number(figures.get(name))), ...amounts].map(
      (each) => Math.abs(each) || 0,
    ),
  );
}

function against({ contract, figures, size }: Job, formulas: Formulas, accuracy: number): Verdict[] {
  return Object.entries(contract.model.outputs).map(([name, { probability }]) => ({
    name,
    figure: figures.get(name) as Value,
    own: formulas[name],
    allowance: accuracy * (probability ? 1 : size) + STANDARD_ERRORS * errorOf(figures, name),
  }));
}

function exactly(job: Job): Checked {
  const isSimulated = job.values.method === "simulation";
  return {
    verdicts: against(job, EXACT[job.contract.model.name](job as Rebuild as Rebuild<never>), ROUNDING),
    notes: [
      `The contract is rebuilt exactly. The allowance is rounding: 1e-9 of the largest output${isSimulated ? ", and four standard errors of UL's simulation" : ""}.`,
    ],
  };
}

async function alongScenarios(job: Job): Promise<Checked> {
  const { book, contract, figures, size, values } = job;
  const { paths, periods, given, terms, wideTerms, wideCount } = await inSlices(storedScenarios(job.sheet));
  const [same, wide] = (
    await Promise.all([job.ask("REPORT", ...terms), job.ask("REPORT", ...wideTerms)])
  ).map(byName);
  const count = paths.length;
  PROJECTED[contract.model.name]({ ...(job as Rebuild as Rebuild<never>), paths, periods });
  addMartingaleTest(book, periods, count);

  const verdicts = Object.keys(contract.model.outputs).map((name): Verdict => {
    const own = count > 1 ? `STDEV([Results: ${name}])/SQRT(${count})` : "0";
    const measured = errorOf(wide, name) * Math.sqrt(wideCount / count);
    const variance = `MAX(${own},${measured.toPrecision(6)})^2+${errorOf(figures, name).toPrecision(6)}^2`;
    return {
      name,
      figure: figures.get(name) as Value,
      own: `AVERAGE([Results: ${name}])`,
      allowance: `MAX(${STANDARD_ERRORS}*SQRT(${variance}),${(QUADRATURE * size).toPrecision(6)})`,
      same: { figure: same.get(name) as Value, allowance: ROUNDING * size },
    };
  });
  const departures = "[Martingale: departure in standard errors]";
  const atWorst = (heading: string): string =>
    `INDEX([Martingale: ${heading}],MATCH(MAX(${departures}),${departures},0))`;
  verdicts.push({
    name: "martingale test",
    figure: 1,
    own: atWorst("mean of the deflated fund"),
    allowance: `${STANDARD_ERRORS}*${atWorst("standard error")}`,
  });
  const which = given
    ? `the first ${showCount(count)} of your ${showCount(given)} scenarios`
    : `${showCount(count)} stored scenarios of its market`;
  const isApproximate = !["quadrature", "simulation", undefined].includes(values.method as string);
  return {
    verdicts,
    notes: [
      `The contract is projected along ${which}. On the same scenarios, UL must agree to 1e-9 of the largest output.`,
      `Against UL's figure, the allowance is four standard errors of both. That of the stored scenarios is the larger of their own and what UL measured on ${showCount(wideCount)}.`,
      "The martingale test shows the deflated fund's mean on the date when it is furthest from 1.",
      ...(isApproximate
        ? [`UL's figures are by the method ${values.method}, a bound or an approximation, and so may differ.`]
        : []),
    ],
  };
}

async function fromSchedule(job: Job): Promise<Checked> {
  const schedule = await job.ask("SCHEDULE").catch((thrown: Error) => {
    // By name, since the runner may be another script's.
    if (thrown.name !== new NoAnswer().name) throw thrown;
    return undefined;
  });
  const isQuadrature = ["participating", "variable-annuity"].includes(job.contract.model.name);
  const accuracy = !schedule ? PARTS : isQuadrature ? QUADRATURE : ROUNDING;
  const verdicts = against(job, reAdded(job, schedule, job.figures), accuracy);
  const left = verdicts
    .filter(({ own, figure }) => !own && typeof figure === "number")
    .map(({ name }) => name);
  return {
    verdicts,
    notes: [
      `UL's method is ${NOT_RECOMPUTED}: the workbook only adds up ${schedule ? "UL's own schedule" : "UL's own parts of the value, as there is no schedule"}, so it cannot show an error in the method.`,
      `The allowance is ${accuracy.toExponential()} of the largest output${job.values.method === "simulation" ? ", and four standard errors" : ""}.`,
      ...(left.length > 0 ? [`Not added up either: ${listOf(left, "and")}.`] : []),
    ],
  };
}

function wayOf({ model, values }: Contract): (job: Job) => Checked | Promise<Checked> {
  if (model.name in EXACT && !values.scenarios && !values.rateVolatility) return exactly;
  return model.name in PROJECTED && (values.behaviour ?? "static") === "static"
    ? alongScenarios
    : fromSchedule;
}

/** `terms` are the `terms…` of a formula. `call` answers a request, on whatever threads the host has. */
export async function checkWorkbook(
  given: unknown[],
  call: (request: Request) => Promise<Range>,
): Promise<CheckWorkbook> {
  const { terms } = requestOf("REPORT", given);
  const ask: Job["ask"] = (name, ...more) => call(requestOf(name, [...terms, ...more]));
  const report = await ask("REPORT");
  const sheet = readSheet(terms);
  const contract = readContract(sheet);
  const { model, values } = contract;
  const firstInput = report.findIndex(([name]) => name === "model");
  const figures = byName(report.slice(0, firstInput));
  const size = sizeOf(contract, figures);
  const book = new Book();
  const job: Job = { book, inputs: new Inputs(book, contract), contract, values, sheet, figures, size, ask };

  const { verdicts, notes } = await wayOf(contract)(job);
  recordMarket(job as Rebuild as Rebuild<MarketValues>);
  if (!book.find("Mortality") && !isUnused(contract, "mortality"))
    recordLife(job as Rebuild as Rebuild<LifeValues>, false);
  const warnings = report.filter(([name]) => name === "warning").map(([, , note]) => `UL warns: ${note}`);
  const made = `Made by UL ${ENGINE_VERSION}. Every formula is native, so no add-in is needed.`;
  const table = addVerdicts(
    book,
    `A check of this ${model.name} contract`,
    [...notes, ...warnings, made],
    verdicts,
  );
  job.inputs.layOut(report.slice(firstInput));
  const [names, stated, remarks] = [0, 1, 2].map((column) => report.map((row) => row[column] as Value));
  book
    .table("Report", "UL's report", report.length)
    .add("name", names, TEXT, 280)
    .add("value", stated, STORED, 160)
    .add("note", remarks, TEXT, 900);

  const bytes = await inSlices(xlsxOf(book.stored(FIRST_SHEETS)));
  const differs = (row: number): boolean =>
    table.columns.some((column) => book.valueOf(column, row) === DIFFERS);
  return { bytes, notes, differing: verdicts.filter((_, row) => differs(row)).map(({ name }) => name) };
}
