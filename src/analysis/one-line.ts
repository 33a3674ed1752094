// The one-line pricers. Each names its arguments once, as terms, and holds no mathematics.
import { InputError } from "../engine/errors";
import { isBlank, isBlankOrZero, type Cell, type Range } from "../terms/cells";
import { modelOf } from "../terms/contract";
import { cachedMortality } from "../terms/read-setting";
import { numberIn } from "../terms/numbers";
import { readQuestion } from "../terms/outputs";
import { readChoice, readNumber } from "../terms/read-value";
import { Sheet } from "../terms/sheet";
import { requireWord, type Word } from "../terms/vocabulary";
import { answer, costOf } from "./answer";
import { broadcastPlan } from "./broadcast";
import type { Plan } from "./plan";

type Cells = Record<string, Cell>;

export interface OneLinePricer {
  /** The terms that no argument changes. */
  fixed: Cells;
  /** In the formula's order: names of terms, or names that `ask` takes out. All but `mortality` broadcast. */
  parameters: string[];
  /** The output and the terms of one cell of the result. */
  ask(given: Cells): Cells & { output: Cell };
}

const STOCHASTIC_RATES = ["rate volatility", "mean reversion", "rate correlation"];
const PER_YEAR = { bounds: { low: 0.01, high: 365 } };

export const ONE_LINE_PRICERS = {
  FAIRALPHA: {
    fixed: { model: "equity-linked" },
    parameters: [
      "guarantee",
      "rate",
      "volatility",
      "term",
      "participations per year",
      "compounding",
      ...STOCHASTIC_RATES,
    ],
    ask: (given) => ({ ...asCompounded(given), output: "fair participation" }),
  },
  FAIRCAP: {
    fixed: { model: "equity-linked" },
    parameters: ["guarantee", "rate", "volatility", "participations per year", "compounding"],
    ask(given) {
      const output = `fair ${prefixOf(given.compounding)}cap`;
      const name = "participations per year";
      const perYear =
        isBlank(given[name]) || numberIn(given[name]) === 0 ? 1 : readNumber(name, given[name], PER_YEAR);
      // On a flat rate the fair cap is the same for any term, so one period serves.
      return { ...asCompounded(given), [name]: perYear, term: 1 / perYear, output };
    },
  },
  SURRENDERVALUE: {
    fixed: { model: "participating" },
    parameters: [
      "age",
      "term",
      "rate",
      "technical rate",
      "participation",
      "volatility",
      "surrender rule",
      "surrender parameter",
      "mortality",
      "output",
      ...STOCHASTIC_RATES,
    ],
    ask: (given) => ({ ...given, output: isBlankOrZero(given.output) ? "surrender option" : given.output }),
  },
  GUARANTEE: {
    fixed: { model: "unit-linked", mortality: "none" },
    parameters: [
      "fund",
      "saving premium",
      "maturity guarantee",
      "term",
      "rate",
      "volatility",
      "fee",
      "method",
      ...STOCHASTIC_RATES,
    ],
    ask: (given) => ({ ...given, output: "maturity guarantee value" }),
  },
  FAIRFEE: {
    fixed: { model: "variable-annuity", fund: 1, mortality: "none" },
    parameters: [
      "living benefit",
      "term",
      "rate",
      "volatility",
      "withdrawal rate",
      "ratchet years",
      "roll-up",
      "periods per year",
    ],
    ask: (given) => ({ ...given, output: "fair fee" }),
  },
} satisfies Record<string, OneLinePricer>;

export function oneLinePlan({ fixed, parameters, ask }: OneLinePricer, args: Range[], limit: number): Plan {
  const table = parameters.indexOf("mortality");
  const base = new Sheet().withAll([...changesOf(fixed), ...(table < 0 ? [] : mortalityOf(args[table]))]);
  const names = parameters.filter((_, at) => at !== table);
  const questionAt = (cells: Cell[]): Parameters<typeof costOf> => {
    const { output, ...terms } = ask(Object.fromEntries(names.map((name, at) => [name, cells[at]])));
    return [base.withAll(changesOf(terms)), readQuestion(output, modelOf(base))];
  };
  return broadcastPlan(
    args.filter((_, at) => at !== table),
    limit,
    {
      cost: (cells) => costOf(...questionAt(cells)),
      work: (cells) => answer(...questionAt(cells)),
    },
  );
}

function changesOf(terms: Cells): [Word, Range][] {
  return Object.entries(terms).flatMap(([name, cell]): [Word, Range][] =>
    isBlank(cell) ? [] : [[requireWord(name), [[cell]]]],
  );
}

/** The prefix of the rates' names. The publication's rates are continuous. */
function prefixOf(compounding: Cell): string {
  return !isBlankOrZero(compounding) &&
    readChoice("compounding", compounding, ["continuous", "annual"]) === "annual"
    ? ""
    : "continuous ";
}

function asCompounded({ guarantee, rate, compounding, ...others }: Cells): Cells {
  const prefix = prefixOf(compounding);
  return { ...others, [`${prefix}guarantee`]: guarantee, [`${prefix}rate`]: rate };
}

/** There is no argument for the column, so the usual advice on a table with several would not help. */
function mortalityOf(cells: Range): [Word, Range][] {
  if (cells.every((row) => row.every(isBlank))) return [];
  const mortality = cachedMortality("mortality", cells);
  const columns = mortality === "none" ? [] : mortality.under(undefined).columns;
  if (columns.length <= 1 || columns[0] === "select") return [[requireWord("mortality"), cells]];
  throw new InputError(
    `mortality has ${columns.length} columns. Give the insured's, as in UL.MORTALITY(table, "${columns[0]}").`,
  );
}
