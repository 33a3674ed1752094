#!/usr/bin/env node
import { Command, InvalidArgumentError } from "commander";
import { ENGINE_VERSION } from "../analysis/version";
import { check } from "./check";
import { portfolio, type PortfolioOptions } from "./portfolio";
import { report, type ReportOptions } from "./report";
import { announce, serve } from "./serve";
import { site } from "./site";
import { stress } from "./stress";
import { template } from "./template";

function wholeNumber(low: number, high: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= low && Number(text) <= high) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number between ${low} and ${high}.`);
  };
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function withTermOptions(command: Command): Command {
  return command
    .option("--mortality <file>", "a mortality table: text, a workbook or XTbML")
    .option("--improvement <file>", "a mortality improvement scale; needs table year and valuation year")
    .option(
      "--curve <file>",
      "a curve of spot, par or forward rates or discount factors, in place of the rate",
    )
    .option("--scenarios <file>", "your own economic scenarios, in place of the other market terms")
    .option("--set <name=value>", "set a term, last of all; may be repeated", repeated);
}

const TERM_SHEET = "a term sheet: text or a workbook (book.xlsx#Sheet picks a sheet)";
const EXAMPLES = {
  template: "template variable-annuity --out terms.csv",
  report: 'report terms.csv --set term=10 --outputs "fair fee"',
  check: "check terms.csv --out check.xlsx",
  portfolio: 'portfolio policies.csv --terms terms.csv --outputs "value,margin" --out valued.xlsx',
  stress: "stress policies.csv --terms terms.csv --stresses stresses.csv --output margin",
};
const example = (...lines: string[]): string =>
  `\nExample:\n${lines.map((line) => `  ul-excel ${line}`).join("\n")}`;

const program = new Command("ul-excel")
  .description("Fair values of the guarantees and options in life insurance contracts.")
  .version(ENGINE_VERSION)
  .addHelpText("after", example(EXAMPLES.template, EXAMPLES.report, EXAMPLES.check))
  .showHelpAfterError();

program
  .command("template")
  .description("write a term sheet to start from, or list the models")
  .argument("[model]", "such as unit-linked")
  .option(
    "--out <file>",
    "write to a new file, not to standard output: a workbook if it ends in .xlsx, else CSV",
  )
  .action(template);

withTermOptions(program.command("report"))
  .description("value one contract: every output, and every input as understood")
  .argument("<terms>", TERM_SHEET)
  .option("--outputs <names...>", 'further outputs to put first, such as "fair fee,time value of value"')
  .option("--json", "write JSON")
  .action(async (path: string, options: ReportOptions) => {
    if (!(await report(path, options))) process.exitCode = 1;
  });

withTermOptions(program.command("check"))
  .description("rebuild one contract in native Excel formulas; exits with 1 if they differ from UL")
  .argument("<terms>", TERM_SHEET)
  .option("--out <file>", "the workbook to write", "check.xlsx")
  .action(async (path: string, options: Parameters<typeof check>[1]) => {
    if (!(await check(path, options))) process.exitCode = 1;
  });

function withBookOptions(command: Command): Command {
  return withTermOptions(command)
    .argument("<policies>", "a header of term names and a row for each policy: text or a workbook")
    .option("--terms <file>", "the term sheet that the rows override")
    .option("--map <column=term>", "read a column as a term; may be repeated", repeated)
    .option("--ignore <column>", "pass over a column whose name is like a term's; may be repeated", repeated)
    .option("--json", "write JSON")
    .option(
      "--out <file>",
      "write to a file, not to standard output: a workbook if it ends in .xlsx, else CSV",
    )
    .option(
      "--threads <number>",
      "how many worker threads (default: one for each core)",
      wholeNumber(1, 256),
    );
}

withBookOptions(program.command("portfolio"))
  .description("value every row of a policy file; exits with 1 if any row has an error")
  .requiredOption("--outputs <names...>", 'the outputs to add as columns, such as "value,margin"')
  .action(async (path: string, options: PortfolioOptions) => {
    if ((await portfolio(path, options)) > 0) process.exitCode = 1;
  });

withBookOptions(program.command("stress"))
  .description("total an output over a policy file, as it stands and under each stress")
  .requiredOption(
    "--stresses <file>",
    "a first column of names, a header of terms, and a row for each stress",
  )
  .requiredOption("--output <name>", 'an output that adds up over policies, such as "margin"')
  .action(stress);

program
  .command("serve")
  .description("serve the playground and the add-in's files on this machine only")
  .option("--port <number>", "the port (default: the first free one from 3000)", wholeNumber(0, 65_535))
  .action(async ({ port }: { port?: number }) => announce((await serve({ port })).url));

program
  .command("site")
  .description("write the static site and its manifest for hosting at an HTTPS address")
  .argument("<address>", "such as https://tools.example.com/ul/")
  .option("--out <folder>", "where to write it", "site")
  .option(
    "--manifest-version <version>",
    "such as 1.1.0.2 (default: UL's, raised if the folder holds another manifest)",
  )
  .action((address: string, options: { out: string; manifestVersion?: string }) =>
    site(address, options.out, options.manifestVersion),
  );

for (const [name, line] of Object.entries(EXAMPLES))
  program.commands.find((command) => command.name() === name)?.addHelpText("after", example(line));

program.parseAsync().catch((thrown: NodeJS.ErrnoException) => {
  // A reader such as `head` that has seen enough is no failure.
  if (thrown.code === "EPIPE") return;
  console.error(`ul-excel: ${thrown.message}`);
  process.exitCode = 1;
});
