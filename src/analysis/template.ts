import { isBlankOrZero, singleCell, type Cell, type Range } from "../terms/cells";
import type { Model } from "../terms/model";
import { MODELS } from "../terms/models";
import { numberIn } from "../terms/numbers";
import type { Term } from "../terms/term";
import { readModel } from "../terms/vocabulary";

/** What stands for a term's default. Never a blank, which older Excel would send back as 0. */
export function defaultCell(term: Term): Cell {
  const value = (term.default as Cell | undefined) ?? (term.derivedDefault ? "default" : "none");
  return numberIn(value) ?? value;
}

export function exampleOf(term: Term): Cell {
  return term.example ?? defaultCell(term);
}

export function templateOf(model: Model): Range {
  return [
    ["model", model.name, model.summary],
    ...Object.values(model.terms).map((term) => [term.name, exampleOf(term), term.description]),
  ];
}

export function template(name: Range): Range {
  const cell = singleCell("model", name);
  return isBlankOrZero(cell)
    ? MODELS.map((model) => [model.name, model.summary])
    : templateOf(readModel(cell));
}
