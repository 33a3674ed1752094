// For a method that formulas cannot rebuild: UL's schedule, and what can be added up from it.
import { transpose, type Range } from "../terms/cells";
import type { Value } from "./native-functions";
import type { Formulas, Rebuild } from "./rebuild";
import { STORED } from "./table";

/** Without a schedule, only UL's own parts can be added. */
function fromParts(figures: Map<string, Value>, { book }: Rebuild): Formulas {
  const parts = ["death guarantee value", "living guarantee value", "fee value", "penalty value"];
  for (const part of parts) book.step(`UL's ${part}`, String(figures.get(part)));
  const [death, living, fee, penalty] = parts.map((part) => `[UL's ${part}]`);
  return {
    value: `{fund}*{fund factor}+${death}+${living}-${fee}-${penalty}`,
    margin: `{fee kept}*${fee}+${penalty}-${death}-${living}`,
  };
}

export function reAdded(
  rebuild: Rebuild,
  schedule: Range | undefined,
  figures: Map<string, Value>,
): Formulas {
  const { book, inputs, contract } = rebuild;
  const { model } = contract;
  inputs.fix(...Object.values(model.terms).map(({ name }) => name));
  if (!schedule) return fromParts(figures, rebuild);

  const table = book.table(
    "Schedule",
    "UL's schedule",
    schedule.length - 1,
    "These are stored figures. A column that is named after an output adds up to it.",
  );
  const formulas: Formulas = {};
  for (const [heading, ...cells] of transpose(schedule) as Value[][]) {
    table.add(String(heading), cells, STORED);
    if (Object.hasOwn(model.outputs, String(heading)))
      formulas[String(heading)] = `SUM([Schedule: ${heading}])`;
  }
  inputs.defaultTo("premium", String(figures.get("actuarial premium")));
  formulas.margin ??= `{premium}-${formulas.value}`;
  return formulas;
}
