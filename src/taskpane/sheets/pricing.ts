import { cellName } from "../../sheets/address";
import { down, formula, single, titled, type Block, type SheetData } from "../../sheets/sheet-data";
import { outputFormat } from "../../sheets/term-block";
import { readQuestion } from "../../terms/outputs";
import { fieldDescription, type Draft } from "../draft";
import { amountSize, inputBlocks, type Insertion } from "./inputs";

export function pricingSheet(draft: Draft, outputs: string[]): ReturnType<Insertion> {
  const { model, fields } = draft;
  const termsRow = outputs.length + 5;
  const inputs = inputBlocks(draft, termsRow, 4);
  const questions = outputs.map((name) => readQuestion(name, model));
  const sheet: SheetData = {
    name: model.name,
    widths: [200, 150, 700, 20],
    blocks: [
      ...titled(model.name, model.summary),
      single("A4", "Output", "leftHeader"),
      single("B4", "Fair value", "header"),
      down("A5", outputs),
      single("B5", formula(`=UL.VALUE(A5:A${4 + outputs.length},${inputs.terms})`)),
      ...questions.map(({ unit, standardError }, index): Block => ({
        at: `B${5 + index}`,
        rows: [],
        style: "total",
        format: outputFormat(unit, standardError ? 0 : amountSize(draft)),
      })),
      down(
        "C5",
        outputs.map((name) => ` ${model.outputs[name]?.description ?? ""}`),
        "note",
      ),
      ...inputs.blocks,
      down(
        cellName(termsRow + 2, 2),
        inputs.listed.map((term) => ` ${fieldDescription(term, fields[term.name])}`),
        "note",
      ),
    ],
  };
  return { sheet, inputs };
}
