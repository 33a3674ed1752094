// The reference of functions, terms and outputs, from the declarations.
import type { Methods } from "../terms/methods";
import type { Model } from "../terms/model";
import { MODELS } from "../terms/models";
import { EVERY_MARKET } from "../terms/models/market";
import { fairTerms } from "../terms/outputs";
import { describeRule } from "../terms/read-value";
import type { Term } from "../terms/term";
import { spelling } from "../terms/vocabulary";
import { anchorOf, type FunctionMetadata, type Metadata } from "./metadata";

const code = (text: unknown): string => `\`${String(text)}\``;
const link = (heading: string): string => `[${heading}](#${anchorOf(heading)})`;

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function functionSection({ id, description, parameters, options }: FunctionMetadata): string {
  const names = parameters.map(({ name, optional, repeating }) =>
    repeating ? `${name}…` : optional ? `[${name}]` : name,
  );
  return [
    `### UL.${id}`,
    code(`UL.${id}(${names.join(", ")})`),
    description + (options?.stream ? " It is a streaming function." : ""),
    table(
      ["argument", "meaning"],
      parameters.map((parameter) => [code(parameter.name), parameter.description]),
    ),
  ].join("\n\n");
}

function legalValues(term: Term): string {
  if (term.choices) return term.choices.map(code).join(", ");
  if (term.bounds) return describeRule(term);
  if (term.kind === "scenarios") return "a range";
  return term.kind === "flag"
    ? "TRUE or FALSE"
    : term.kind === "text"
      ? "a number or text"
      : "a name or a range";
}

function defaultOf(term: Term): string {
  if (term.required) return "required";
  return term.default === undefined
    ? (term.derivedDefault ?? "none")
    : code(term.kind === "flag" ? "FALSE" : term.default);
}

function methodsSection({ markets }: Methods): string[] {
  return [
    table(
      ["method", ...EVERY_MARKET.map((feature) => `takes ${feature}`)],
      Object.entries(markets).map(([method, takes]) => [
        code(method),
        ...EVERY_MARKET.map((feature) => (takes.includes(feature) ? "yes" : "no")),
      ]),
    ),
    "`time value of` before an output's name gives that output, less the same with both volatilities at zero.",
  ];
}

function modelSection(model: Model): string {
  const fair = fairTerms(model).map((word) => code(`fair ${spelling(word)}`));
  const terms = Object.values(model.terms);
  const twin = (term: Term): string =>
    term.twin ? ` ${code(`continuous ${term.name}`)} gives it continuously compounded.` : "";
  return [
    `### ${model.name}`,
    model.summary,
    table(
      ["term", "meaning", "legal values", "default"],
      terms.map((term) => [
        code(term.name),
        term.description + twin(term),
        legalValues(term),
        defaultOf(term),
      ]),
    ),
    table(
      ["output", "meaning", "adds up over policies"],
      Object.entries(model.outputs).map(([name, { description, addsUp = true }]) => [
        code(name),
        description,
        addsUp ? "yes" : "no",
      ]),
    ),
    ...(model.methods ? methodsSection(model.methods) : []),
    ...(fair.length > 0
      ? [`The value of a term at which the margin is zero is an output too: ${fair.join(", ")}.`]
      : []),
    ...(terms.some((term) => term.name === "paths")
      ? [
          "When it is simulated, `standard error of` before any output's name gives that output's standard error.",
        ]
      : []),
  ].join("\n\n");
}

export function referenceOf({ functions }: Metadata): string {
  return `${[
    "# UL reference",
    "<!-- Generated from the declarations by `npm run docs`. -->",
    "Rates and shares are fractions: type 2.5% or 0.025. Times are in years. Capitals and separators in names do not matter. " +
      "In a term sheet, write `default` for a term's default, or `none` to do without an optional term. " +
      "Fair values of terms and standard errors do not add up over policies.",
    `Functions: ${functions.map(({ id }) => link(`UL.${id}`)).join(", ")}.`,
    `Models: ${MODELS.map(({ name }) => link(name)).join(", ")}.`,
    "## Functions",
    ...functions.map(functionSection),
    "## Models",
    ...MODELS.map(modelSection),
  ].join("\n\n")}\n`;
}
