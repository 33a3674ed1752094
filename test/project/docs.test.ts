import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import metadata from "../../dist/functions.json";
import { cellName } from "../../src/sheets/address";
import { anchorOf } from "../../src/site/metadata";
import { referenceOf } from "../../src/site/reference";
import { CASES, needsData, ourFigures } from "../reference/cases";
import { describeInBrowser, openSite, ROOT } from "../support/browser";
import { goTo, settled } from "../support/playground";
import { describeWithData } from "../support/reference-data";
import { MODEL_NAMES } from "../support/ul";

const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => join("docs", name)),
].filter((name) => name.endsWith(".md"));
const tableRows = (text) =>
  [...text.matchAll(/^\|(.*)\|$/gm)].map(([, row]) => row.split("|").map((entry) => entry.trim()));

test("the reference is current; `npm run docs` regenerates it", () =>
  expect(textOf("docs/reference.md")).toBe(referenceOf(metadata)));

test("the README links to every page, and every model has one", () => {
  const wanted = [
    ...PAGES.slice(1).map((page) => page.replaceAll("\\", "/")),
    ...MODEL_NAMES.map((name) => `docs/models/${name}.md`),
  ];
  expect(wanted.filter((page) => !textOf("README.md").includes(`](${page})`))).toEqual([]);
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const links = [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return (
      !existsSync(join(ROOT, target)) ||
      (anchor &&
        ![...textOf(target).matchAll(/^#+ (.*)$/gm)].some(([, heading]) => anchorOf(heading) === anchor))
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the library's example runs", () => {
  const [, code] = /```js\n([^]*?)```/.exec(textOf("docs/library.md"));
  expect(
    Number(
      execFileSync(process.execPath, ["-p", `${code}.length`.replace(/;\s*\.length$/, ".length")], {
        cwd: ROOT,
      }),
    ),
  ).toBe(2);
});

describeWithData("the validation page", () => {
  test("has each source's largest difference", () => {
    const rows = [...new Set(CASES.map(({ source }) => source))].map((source) => {
      const differences = CASES.filter((entry) => entry.source === source).flatMap((entry) =>
        ourFigures(entry).map((figure, at) => Math.abs(figure - Object.values(entry.expected)[at])),
      );
      const largest = Math.max(...differences);
      return [
        source,
        String(differences.length),
        largest < 1e-7 ? "below 1e-7" : String(Number(largest.toPrecision(2))),
      ];
    });
    expect(tableRows(textOf("docs/validation.md")).slice(2, 2 + rows.length)).toEqual(rows);
  });

  test("agrees with the README on how many published figures need third parties' tables", () => {
    const count = (cases) => cases.flatMap(({ expected }) => Object.keys(expected)).length;
    const published = CASES.filter(({ source }) => !source.startsWith("independent"));
    expect(textOf("README.md")).toContain(
      `${count(published.filter(needsData))} of the ${count(published)} need`,
    );
    expect(textOf("README.md")).toContain(`and ${count(CASES) - count(published)} from an independent`);
  });

  test("has our figures for Jori's example", () => {
    const example = CASES.find(({ source }) => source.includes("its curve is not printed"));
    const [first, second] = ourFigures({
      ...example,
      expected: { "maturity guarantee value": 0, "risk and cost value": 0 },
    }).map((figure) => Math.round(figure).toLocaleString("en-US").replace("-", "−"));
    expect(textOf("docs/validation.md")).toContain(`MV₁ is ${first} against`);
    expect(textOf("docs/validation.md")).toContain(`Gives ${second} for MV₂`);
  });
});

/** A page's formulas, each with what the page says it gives, and the cells of the sheet that it prints. */
function examplesOf(page) {
  const text = textOf(page);
  const formulas = [...text.matchAll(/^(=UL\..*?)(?: +→ (.*))?$|`(=UL\..*?)`/gm)].map(
    ([, line, shown, inline]) => ({ formula: line ?? inline, shown }),
  );
  const entry = (typed) => (/^[\d.]+%?$/.test(typed) ? Number(typed.replace("%", "e-2")) : typed);
  const rows = tableRows(text)
    .filter(([number]) => /^\d+$/.test(number))
    .map((row) => row.slice(1).map(entry));
  return { page, formulas, rows };
}

describeInBrowser("formulas in the docs", () => {
  const COLUMNS_APART = 18;
  let site, playground;
  beforeAll(async () => {
    site = await openSite();
    playground = await site.openPlayground();
  });
  afterAll(() => site.close());

  test.each(PAGES.map(examplesOf).filter(({ formulas }) => formulas.length > 0))(
    "of $page give what it shows",
    async ({ page, formulas, rows }) => {
      const columnOf = (index) => COLUMNS_APART * (index + 1);
      const top = new Array(columnOf(formulas.length)).fill(null);
      formulas.forEach(({ formula }, index) => (top[columnOf(index)] = { formula }));
      const blocks = [
        { at: "A1", rows: [top] },
        { at: "A1", rows },
      ];
      await playground.evaluate((sheet) => window.ulWorkbook.addSheet(sheet), {
        name: page,
        widths: [],
        blocks,
      });
      const cells = await settled(playground);

      for (const [index, { formula, shown }] of formulas.entries()) {
        const result = cells
          .filter(({ column }) => column >= columnOf(index) && column < columnOf(index + 1))
          .map((cell) => cell.value);
        if (!shown)
          expect([formula, result.filter((entry) => String(entry).startsWith("#"))]).toEqual([formula, []]);
        else if (!shown.startsWith("#"))
          expect([formula, result[0].toFixed(shown.split(".")[1].length)]).toEqual([formula, shown]);
        else {
          await goTo(playground, cellName(0, columnOf(index)));
          await playground
            .locator("#message", { hasText: `${cellName(0, columnOf(index))}: ${shown}` })
            .waitFor();
        }
      }
    },
  );
});
