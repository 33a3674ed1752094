import { isBlankOrZero, singleCell, type Cell, type Range } from "../terms/cells";
import type { Model } from "../terms/model";
import { MODELS } from "../terms/models";
import { numberIn } from "../terms/numbers";
import { readChoice } from "../terms/read-value";
import type { Term } from "../terms/term";
import { readModel } from "../terms/vocabulary";

/** What stands for a term's default. Never a blank, which older Excel would send back as 0. */
export function defaultCell(term: Term): Cell {
  const value = (term.default as Cell | undefined) ?? (term.derivedDefault ? "default" : "none");
  return numberIn(value) ?? value;
}

function exampleOf(term: Term): Cell {
  return term.example ?? defaultCell(term);
}

/** A template keeps the rows that it was released with, since a longer spill could run into a user's cells. */
function templateOf(model: Model, all: boolean): Range {
  const terms = Object.values(model.terms).filter((term) => all || !term.later);
  return [
    ["model", model.name, model.summary],
    ...terms.map((term) => [term.name, exampleOf(term), term.description]),
  ];
}

export function template(name: Range, terms: Range): Range {
  const [cell, which] = [singleCell("model", name), singleCell("terms", terms)];
  const all = !isBlankOrZero(which) && readChoice("terms", which, ["all"]) === "all";
  return isBlankOrZero(cell)
    ? MODELS.map((model) => [model.name, model.summary])
    : templateOf(readModel(cell), all);
}
