// Everything that is wrong with a term sheet, so that it can be mended in one go.
import { isRefusal, unlessRefused } from "../engine/errors";
import type { Range } from "./cells";
import { findTerm, modelOf, readContract, strangersIn, termProblems } from "./contract";
import type { Model } from "./model";
import { MODELS } from "./models";
import { readSheet, type Flaw } from "./read-sheet";
import { choiceMeant } from "./read-value";
import type { Sheet } from "./sheet";
import type { Term } from "./term";
import { notATerm, readModel, requireWord, spelling, termMeant, wordIn } from "./vocabulary";

export interface Problem {
  message: string;
  /** The name of the term that it is about. */
  term?: string;
}

const MOST_LISTED = 15;
/** Beyond this, it is no term sheet, and suggestions would only take time. */
const MOST_FLAWS = 200;

export function listed(messages: string[]): string {
  if (messages.length === 1) return messages[0];
  const lines = messages.slice(0, MOST_LISTED).map((message, at) => `(${at + 1}) ${message}`);
  const more = messages.length > MOST_LISTED ? ", of which these are the first" : "";
  return [
    `There are ${messages.length >= MOST_FLAWS ? "very many" : messages.length} problems${more}.`,
    ...lines,
  ].join("\n");
}

function refusalOf(attempt: () => unknown): string | undefined {
  try {
    return void attempt();
  } catch (thrown) {
    if (isRefusal(thrown)) return thrown.message;
    throw thrown;
  }
}

/** The model that the sheet names or nearly names, or else the only one that has most of its terms. */
function modelMeant(sheet: Sheet, flaws: Flaw[]): Model | undefined {
  const unknown = flaws.filter((flaw) => "name" in flaw);
  const cell = (sheet.get("model") ?? unknown.find(({ name }) => termMeant(name) === "model"))?.cells[0][0];
  const name =
    typeof cell === "string" &&
    choiceMeant(
      cell,
      MODELS.map(({ name }) => name),
    );
  const named = unlessRefused(() => modelOf(sheet)) ?? (name ? readModel(name) : undefined);
  if (named) return named;
  const fits = MODELS.map(
    (model) =>
      sheet.settings().filter(({ word }) => findTerm(model, word.name)).length +
      unknown.filter((flaw) => termMeant(flaw.name, model)).length / 2,
  );
  const best = MODELS.filter((_, at) => fits[at] === Math.max(...fits));
  return best.length === 1 ? best[0] : undefined;
}

/** A choice that was not made must not bring needs of its own. */
function withStandIn(sheet: Sheet, { name, choices, example }: Term): Sheet {
  const given = sheet.get(name)?.cells[0][0];
  const chosen =
    choices &&
    ((typeof given === "string" && choiceMeant(given, choices)) ||
      choices.find((choice) => choice === "none"));
  return sheet.with(name, chosen ?? example ?? "default");
}

/** What the given terms make necessary. With samples in place of the bad terms, any other refusal may be the samples'. */
function alsoNeeded(start: Sheet, model: Model): Problem[] {
  const problems: Problem[] = [];
  for (let sheet = start; ;) {
    const message = refusalOf(() => model.price(readContract(sheet).values)) ?? "";
    const name =
      /^(.+?) is missing/.exec(message)?.[1] ?? (/mortality column/.test(message) ? "mortality column" : "");
    const term = findTerm(model, name);
    if (!term || sheet.get(name)?.exact) return problems;
    problems.push({ message, term: name });
    sheet = sheet.with(name, term.example ?? 1);
  }
}

/**
 * `supplied` are terms that the call sets itself. With "any", only the sheet's names are checked.
 * `isReadable` is whether `readSheet` takes these terms.
 */
export function problemsOf(
  terms: Range[],
  blanksMayBeZero = false,
  supplied: string[] | "any" = [],
): { problems: Problem[]; isReadable: boolean } {
  const flaws: Flaw[] = [];
  let given: Sheet | undefined;
  const fatal = refusalOf(
    () =>
      (given = readSheet(terms, blanksMayBeZero, (flaw) => flaws.length < MOST_FLAWS && flaws.push(flaw))),
  );
  const model = given && modelMeant(given, flaws);
  const problems = flaws.map((flaw): Problem => ({
    message: "name" in flaw ? notATerm(flaw.name, model).message : flaw.message,
  }));
  const isReadable = flaws.length === 0 && !fatal;
  if (fatal) problems.push({ message: fatal });
  if (!given || supplied === "any") return { problems, isReadable };

  const read = given;
  const noModel = refusalOf(() => modelOf(read));
  const isMisnamed = flaws.some((flaw) => "name" in flaw && termMeant(flaw.name) === "model");
  if (noModel && !isMisnamed && !supplied.includes("model"))
    problems.unshift({ message: noModel, term: "model" });
  if (noModel && supplied.includes("model")) return { problems, isReadable };
  if (!model) return { problems, isReadable };

  // From here on, each misnamed term is taken as meant, so that its value is checked and it is not also missing.
  const strangers = strangersIn(read, model).map(({ word, cells }) => ({ name: spelling(word), cells }));
  problems.push(...strangers.map(({ name }) => ({ message: notATerm(name, model).message })));
  const renamed = [...flaws.filter((flaw) => "name" in flaw), ...strangers].flatMap(({ name, cells }) => {
    const word = wordIn(termMeant(name, model));
    return word && !read.get(word.name) ? [[word, cells] as const] : [];
  });
  let sheet = read.asShared().withAll([...renamed, [requireWord("model"), [[model.name]]]]);
  for (const [term, { message }] of termProblems(sheet, model)) {
    if (!supplied.includes(term.name)) problems.push({ message, term: term.name });
    sheet = withStandIn(sheet, term);
  }
  const isReplaced = (name: string): boolean =>
    problems.some(({ term }) => term && term === findTerm(model, name)?.replacedBy);
  problems.push(
    ...alsoNeeded(sheet, model).filter(({ term = "" }) => !supplied.includes(term) && !isReplaced(term)),
  );
  if (noModel && problems.length > 1) problems[0].message += ` The rest is checked as ${model.name}.`;
  return { problems, isReadable };
}
