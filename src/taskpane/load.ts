// From the selected cells to a draft that knows where its terms stand.
import {
  parse,
  parseA1Ref,
  tokenize,
  type AstExpression,
  type CallExpression,
  type ReferenceA1,
} from "@borgar/fx";
import { argumentsBeforeTerms } from "../analysis/request";
import { defaultCell } from "../analysis/template";
import { InputError, unlessRefused } from "../engine/errors";
import { placeName, type Place } from "../sheets/address";
import { isSingle, quote, type Cell, type Range } from "../terms/cells";
import { modelOf, strangersIn } from "../terms/contract";
import type { Model } from "../terms/model";
import { listed, problemsOf } from "../terms/problems";
import { readSheet } from "../terms/read-sheet";
import { wordIn } from "../terms/vocabulary";
import { callsUl } from "../workbooks/formulas";
import { draftOf, EMPTY, fieldValue, typedText, type Draft } from "./draft";
import type { Selection, Workbook } from "./workbook";

/** One of a formula's `terms…`: cells, a constant, or else its text. */
type Argument = Place | { constant: Cell } | string;

const isPlace = (argument: Argument | undefined): argument is Place =>
  typeof argument === "object" && "area" in argument;

function argumentOf(node: AstExpression | null, formula: string, sheet: string): Argument {
  if (node === null) return { constant: null };
  if (node.type === "Literal") return { constant: node.value };
  const text = formula.slice(...(node.loc as [number, number]));
  if (/^-?[\d.]+%$/.test(text)) return { constant: text };
  const { range, context = [] } = (
    node.type === "ReferenceIdentifier" && node.kind === "range" ? parseA1Ref(text) : {}
  ) as Partial<ReferenceA1>;
  if (!range || context.length > 1) return text;
  const {
    top: row,
    left: column,
    bottom,
    right,
  } = range as Record<"top" | "left" | "bottom" | "right", number>;
  return {
    sheet: context[0] ?? sheet,
    area: { row, column, height: bottom - row + 1, width: right - column + 1 },
  };
}

/** The `terms…` of a formula's first call that has any. */
function termsIn(formula: string, sheet: string): Argument[] {
  const search = (node: AstExpression | null): (AstExpression | null)[] | undefined => {
    const { callee, arguments: parts = [] } = (node ?? {}) as Partial<CallExpression>;
    const [, name] = /^UL\.(\w+)$/i.exec((callee as { name?: string } | undefined)?.name ?? "") ?? [];
    const terms = name ? parts.slice(argumentsBeforeTerms(name.toUpperCase())) : [];
    return terms.length > 0 ? terms : parts.map(search).find(Boolean);
  };
  try {
    const found = search(parse(tokenize(formula, { withLocation: true })));
    return (found ?? []).map((node) => argumentOf(node, formula, sheet));
  } catch {
    // As text, it is refused if it is the one selected, and otherwise passed over.
    return [formula];
  }
}

const holds = ({ area: outer }: Place, { area: inner }: Place): boolean =>
  inner.row >= outer.row &&
  inner.column >= outer.column &&
  inner.row + inner.height <= outer.row + outer.height &&
  inner.column + inner.width <= outer.column + outer.width;

/** A selected formula's terms; or a selected block, and the ranges that its sheet's formulas all give with it. */
async function selectedTerms(workbook: Workbook, { cells, place }: Selection): Promise<Argument[]> {
  const formulas = place
    ? (await workbook.readActiveSheet(place.sheet)).cells.filter(({ formula }) => callsUl(formula))
    : [];
  if (!place || isSingle(cells)) {
    const own =
      place &&
      formulas.find(({ row, column, spill }) =>
        holds({ ...place, area: spill ?? { row, column, height: 1, width: 1 } }, place),
      );
    const terms = own ? termsIn(own.formula as string, place.sheet) : [];
    if (terms.length > 0) return terms;
    throw new InputError(
      "Select the term sheet first: its names and the values beside them. Or select a formula that values it.",
    );
  }
  const calls = formulas
    .map(({ formula }) => termsIn(formula as string, place.sheet))
    .filter((terms) =>
      terms.some(
        (term) => isPlace(term) && term.sheet === place.sheet && holds(place, term) && term.area.width > 1,
      ),
    );
  const pairsOf = (terms: Argument[]): Argument[][] =>
    terms.flatMap((term, at) => {
      const name = terms[at - 1];
      const isNamed = typeof name === "object" && "constant" in name && wordIn(name.constant) !== undefined;
      return isNamed && isPlace(term) && term.area.height * term.area.width > 1 ? [[name, term]] : [];
    });
  const isInAll = (pair: Argument[]): boolean =>
    calls.every((terms) => JSON.stringify(pairsOf(terms)).includes(JSON.stringify(pair)));
  return [
    place,
    ...pairsOf(calls[0] ?? [])
      .filter(isInAll)
      .flat(),
  ];
}

/** Terms that name no model are of the current one. */
export async function loadDraft(workbook: Workbook, current: Model): Promise<Draft> {
  const terms = await selectedTerms(workbook, await workbook.readSelection());
  const ranges = await Promise.all(
    terms.map(async (term): Promise<Range> => {
      if (typeof term === "string")
        throw new InputError(
          `The formula has ${quote(term)} among its terms; the pane can load only cells and constants.`,
        );
      const cells = isPlace(term) ? await workbook.readPlace(term) : [[term.constant]];
      if (cells) return cells;
      throw new InputError(
        `The formula refers to ${placeName(term as Place)}, which is not in this workbook.`,
      );
    }),
  );
  const all = [[["model"]], [[current.name]], ...ranges];
  const sheet = unlessRefused(() => readSheet(all));
  const model = sheet && unlessRefused(() => modelOf(sheet));
  if (!sheet || !model || strangersIn(sheet, model).length > 0)
    throw new InputError(listed(problemsOf(all).problems.map(({ message }) => message)));

  const isValue = (at: number): boolean => sheet.settings().some(({ cells }) => cells === ranges[at]);
  const isBlock = (at: number): boolean =>
    !isSingle(ranges[at]) &&
    !isValue(at) &&
    !(at > 0 && isSingle(ranges[at - 1]) && !isValue(at - 1) && wordIn(ranges[at - 1][0][0]));
  const homes = terms.flatMap((place, at) =>
    isPlace(place) && isBlock(at) ? { place, cells: ranges[at] } : [],
  );
  return draftOf(
    model,
    (term) => {
      const setting = sheet.get(term.name);
      if (!setting) return { ...EMPTY, source: "sheet" };
      const argument = terms[ranges.indexOf(setting.cells)] as Argument | undefined;
      const value = fieldValue(term, setting.cells);
      // What a sheet says for a default is a blank in the form.
      const isDefault = value === "default" || value === typedText(term, defaultCell(term));
      return {
        continuous: setting.word.continuous,
        value: isDefault && !argument && !term.required && term.kind !== "mortality" ? "" : value,
        source: argument ? (isPlace(argument) ? argument : undefined) : "sheet",
      };
    },
    homes,
  );
}
