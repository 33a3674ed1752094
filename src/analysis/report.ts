import { show, showCount } from "../engine/errors";
import type { DynamicLapse } from "../engine/life/lapses";
import type { Work } from "../engine/work";
import { isError, type Cell, type Range } from "../terms/cells";
import { givenFor, isUnused } from "../terms/contract";
import { spotCurveOf, type InterestValues } from "../terms/models/market";
import { scaleOf, tableOf, type LifeValues } from "../terms/models/life";
import { readQuestion } from "../terms/outputs";
import { describeScenarios, type ScenarioSet } from "../terms/scenarios/set";
import type { Sheet } from "../terms/sheet";
import { describeCurve } from "../terms/tables/curve";
import { describeScale } from "../terms/tables/improvement";
import { describeLapseTable } from "../terms/tables/lapse-table";
import { describeTable, type Mortality } from "../terms/tables/mortality";
import { describeVolatilities, type VolatilityTable } from "../terms/tables/volatility";
import { continuousAsGiven, type Term } from "../terms/term";
import { spelling } from "../terms/vocabulary";
import { answerAll } from "./answer";
import { wholePlan, type Plan } from "./plan";
import { Valuation } from "./valuation";
import { batchPlan, needsPaths } from "./value";
import { ENGINE_VERSION } from "./version";
import { warningsOf } from "./warnings";

export function reportPlan(sheet: Sheet): Plan {
  const valuation = new Valuation(sheet);
  const rows = function* (): Work<Range> {
    return [
      ...(yield* outputRows(sheet, valuation)),
      ...inputRows(sheet, valuation),
      ...closingRows(sheet, valuation),
    ];
  };
  const outputs = Object.keys(valuation.contract.model.outputs);
  return needsPaths(valuation, outputs)
    ? batchPlan(valuation, rows)
    : wholePlan(8 * valuation.pricing.cost, rows);
}

function* outputRows(sheet: Sheet, valuation: Valuation): Work<Range> {
  const { model } = valuation.contract;
  const outputs = Object.keys(model.outputs);
  const errors = outputs
    .filter((output) => valuation.isSimulated(output))
    .map((output) => `standard error of ${output}`);
  const names = [...outputs, ...errors];
  const figures = yield* answerAll(
    sheet,
    names.map((name) => readQuestion(name, model)),
    valuation,
  );
  const rows = figures.map((figure, index): Cell[] =>
    // A report is signed and printed, so the reason stands in the note and not behind an error flag.
    isError(figure)
      ? [names[index], "n/a", figure.message]
      : [names[index], figure, model.outputs[names[index]]?.description ?? ""],
  );
  if (needsPaths(valuation, outputs)) rows.push(["paths used", valuation.run.estimate().paths, ""]);
  const source = valuation.pricing.simulation?.source;
  if (source?.kind === "given") {
    const { errors, mean, time } = source.martingaleTest();
    const note = `The largest departure of the deflated fund's mean from 1 on the contract's dates, in standard errors: ${show(mean, 6)} at time ${show(time, 6)}.`;
    rows.push(["martingale test", errors, note]);
  }
  return rows;
}

function inputRows(sheet: Sheet, { contract, pricing }: Valuation): Range {
  const { model, values } = contract;
  const derived = pricing.derived?.() ?? {};
  const rows = Object.entries(model.terms)
    .filter(([, term]) => term.name !== "method" && !isUnused(contract, term.name))
    .filter(([, term]) => !term.later || term.companion || givenFor(contract, term.name))
    .map(([key, term]): Cell[] => {
      const setting = givenFor(contract, term.name);
      const [value, reading] = shown(term, values[key] ?? derived[term.name], values);
      const isZero = sheet.get(term.name)?.cells[0][0] === 0;
      const notes = [
        reading,
        setting ? "" : `default${term.derivedDefault ? `: ${term.derivedDefault}` : ""}`,
        setting && value === 0 && term.default !== 0
          ? "0 was given; check that it is meant, since older Excel sends a blank cell as 0"
          : "",
        isZero && setting !== sheet.get(term.name) ? "a 0 was read as a blank" : "",
      ];
      const continuous = setting?.word.continuous && term.kind === "number";
      const asGiven = continuous ? continuousAsGiven(term, value as number) : value;
      return [setting ? spelling(setting.word) : term.name, asGiven, notes.filter(Boolean).join("; ")];
    });
  return [["model", model.name, model.summary], ...rows];
}

/** A term's value for a cell, and how it was read. */
function shown(term: Term, value: unknown, values: Record<string, unknown>): [Cell, string] {
  if (term.kind === "rate" || term.kind === "scale") {
    const { flat } = value as { flat: number | undefined };
    if (flat !== undefined) return [flat, "flat"];
    const scale = term.kind === "scale" && scaleOf(values as LifeValues);
    return scale
      ? ["scale", describeScale(scale)]
      : ["curve", describeCurve(spotCurveOf(values as InterestValues))];
  }
  if (term.kind === "scenarios")
    return [`${showCount((value as ScenarioSet).count)} scenarios`, describeScenarios(value as ScenarioSet)];
  if (term.kind === "volatility" && typeof value === "object")
    return ["table", describeVolatilities(value as VolatilityTable)];
  if (term.kind === "lapse table") return ["table", describeLapseTable(value as DynamicLapse)];
  const table = term.kind === "mortality" && tableOf(values as LifeValues);
  if (table) return [(value as Mortality).name, describeTable(table)];
  if (!Array.isArray(value)) return [(value ?? "none") as Cell, ""];
  if (value.every((entry) => entry === value[0])) return [value[0] as number, ""];
  const entries = (value as number[]).slice(0, 120).map((entry) => show(entry));
  return [`${value.length} entries`, entries.join("; ") + (value.length > entries.length ? "; …" : "")];
}

function closingRows(sheet: Sheet, valuation: Valuation): Range {
  const { contract, pricing } = valuation;
  const unused = sheet
    .settings()
    .filter(({ word }) => word.name !== "model" && isUnused(contract, word.name));
  const worthListing = unused.filter(({ cells }) => !["none", "default"].includes(String(cells[0][0])));
  const method = contract.values.method as string | undefined;
  const isDefault = method !== undefined && !givenFor(contract, "method");
  return [
    ...warningsOf(valuation).map((warning): Cell[] => ["warning", "check", warning]),
    [
      "unused terms",
      worthListing.map(({ word }) => spelling(word)).join(", ") || "none",
      "Given, but without effect on these figures.",
    ],
    [
      "method",
      method ?? Object.keys(contract.model.methods?.markets ?? {})[0],
      [contract.substitution ?? (isDefault ? "default" : ""), pricing.method()].filter(Boolean).join("; "),
    ],
    ["engine version", ENGINE_VERSION, "UL"],
  ];
}
