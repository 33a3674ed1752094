// Writes a sheet of checks, works it as a user would, and writes down what happened.
import { ENGINE_VERSION } from "../../analysis/version";
import { messageOf, show } from "../../engine/errors";
import { cellName, parseArea } from "../../sheets/address";
import { across, formula, single, titled, type Block } from "../../sheets/sheet-data";
import type { Cell } from "../../terms/cells";
import type { Host } from "../host";
import { addHandOver, isUnfinished } from "../sheets/hand-over";
import type { SheetCell } from "../workbook";
import * as checks from "./checks";
import { FORMULA_CHECKS, PUT, type FormulaCheck } from "./checks";

export interface Finding {
  name: string;
  verdict: "pass" | "FAIL" | "known limit";
  expected: string;
  seen: string;
}

const FIRST_ROW = 6;
const FORMULA_COLUMN = 5;
const PATIENCE_MILLISECONDS = 60_000;
const POLL_MILLISECONDS = 200;

/** Each formula gets the rows that it spills over. */
const ROWS = FORMULA_CHECKS.reduce(
  (rows, { expected }, at) => [...rows, rows[at] + expected.length],
  [FIRST_ROW],
);
const rowOf = (check: FormulaCheck): number => ROWS[FORMULA_CHECKS.indexOf(check)];
const FIRST_FREE_ROW = ROWS[FORMULA_CHECKS.length];
const formulaCell = (row: number): string => cellName(row, FORMULA_COLUMN);

const cellAt = (cells: SheetCell[], row: number, column: number): SheetCell | undefined =>
  cells.find((cell) => cell.row === row && cell.column === column);
const valueAt = (cells: SheetCell[], row: number, along = 0): Cell =>
  cellAt(cells, row, FORMULA_COLUMN + along)?.value ?? null;
const listed = (values: Cell[]): string =>
  values.map((value) => (typeof value === "number" ? show(value, 7) : String(value ?? "blank"))).join("; ");

function finding(name: string, expected: string, seen: string, passed: boolean): Finding {
  return { name, expected, seen, verdict: passed ? "pass" : "FAIL" };
}

export function judge(check: FormulaCheck, cells: SheetCell[], top = rowOf(check)): Finding {
  const { name, expected, tolerance = 0, source } = check;
  const pairs = expected.flatMap((row, down) =>
    row.flatMap((wanted, along) =>
      wanted === null ? [] : [{ wanted, seen: valueAt(cells, top + down, along) }],
    ),
  );
  const passed = pairs.every(({ wanted, seen }) =>
    typeof wanted === "number"
      ? typeof seen === "number" && Math.abs(seen - wanted) <= tolerance
      : seen === wanted,
  );
  const wanted = listed(pairs.map((pair) => pair.wanted)) + (source ? ` (${source})` : "");
  return finding(name, wanted, listed(pairs.map((pair) => pair.seen)), passed);
}

/** Reads until the result will do or patience ends, and gives the last reading. */
async function until<T>(read: () => T | Promise<T>, isReady: (result: T) => boolean): Promise<T> {
  for (const started = Date.now(); ; await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS))) {
    const result = await read();
    if (isReady(result) || Date.now() - started > PATIENCE_MILLISECONDS) return result;
  }
}

class SelfTest {
  constructor(
    private readonly host: Host,
    private readonly sheet: string,
  ) {}

  readonly cells = async (sheet = this.sheet): Promise<SheetCell[]> =>
    (await this.host.workbook.readActiveSheet(sheet)).cells;

  readonly write = (...blocks: Block[]): Promise<void> =>
    this.host.workbook.amendAddedSheet(this.sheet, blocks);

  /** A spill may come a moment after its first cell, so the sheet must also have stopped changing. */
  settled(sheet = this.sheet): Promise<SheetCell[]> {
    let before = "";
    return until(
      () => this.cells(sheet),
      (cells) => {
        const isSame = before === (before = JSON.stringify(cells));
        return (
          isSame && !cells.some((cell) => isUnfinished(cell) || (cell.formula && (cell.value ?? "") === ""))
        );
      },
    );
  }

  readBack(cells: SheetCell[]): Finding {
    const changed = FORMULA_CHECKS.map(
      (check) => cellAt(cells, rowOf(check), FORMULA_COLUMN)?.formula ?? "",
    ).filter((text) => !/^=UL\.[A-Z]+\([^@]*$/.test(text));
    return finding(
      "Formulas read back as written",
      "no @ or prefix",
      changed[0] ?? "as written",
      changed.length === 0,
    );
  }

  message(): Finding {
    const wanted = "Did you mean 25%?";
    const at = formulaCell(rowOf(checks.BAD_INPUT));
    const error = this.host.journal.errors.find(
      ({ address = "", message }) =>
        address.includes(this.sheet) && address.endsWith(`!${at}`) && message.includes(wanted),
    );
    return finding(
      "Errors lists the message and its cell",
      `${at}: ${wanted}`,
      error ? `${at}: ${wanted}` : "not listed",
      !!error,
    );
  }

  async recalculation(): Promise<Finding> {
    const changed = { ...checks.ON_TERM_SHEET, name: "A changed input recalculates", expected: [[PUT.at30]] };
    const follow = async (volatility: number, check: FormulaCheck): Promise<Finding> => {
      await this.write(single(checks.VOLATILITY_CELL, volatility, "result", "0%"));
      const look = async (): Promise<Finding> =>
        judge(check, await this.cells(), rowOf(checks.ON_TERM_SHEET));
      return until(look, ({ verdict }) => verdict === "pass");
    };
    const found = await follow(0.3, changed);
    await follow(0.2, checks.ON_TERM_SHEET);
    return found;
  }

  /** Starts a long stream under the checks, watches it, cancels and restarts it, and deletes it. */
  async streaming(): Promise<Finding[]> {
    const { runner, journal } = this.host;
    const row = FIRST_FREE_ROW;
    const others = new Set(runner.running().map(({ id }) => id));
    const ours = (): number[] =>
      runner
        .running()
        .flatMap(({ id, label }) => (others.has(id) || label !== "UL.SIMULATE: value" ? [] : [id]));
    const paths = async (): Promise<number> => Number(valueAt(await this.cells(), row + 4, 1)) || 0;
    const first = async (): Promise<Cell> => valueAt(await this.cells(), row);
    const findings: Finding[] = [];

    try {
      await this.write(single(formulaCell(row), formula(checks.ENDLESS)));
      const early = await until(paths, (count) => count > 0);
      const later = await until(paths, (count) => count > early || early === 0);
      findings.push(
        finding("A long stream ticks", "more and more paths", listed([early, later]), later > early),
      );

      const stoppedBefore = new Set(journal.stopped);
      for (const id of ours()) runner.cancelJob(id);
      const cancelled = await until(first, (value) => value !== "estimate");
      for (const stream of [...journal.stopped]) if (!stoppedBefore.has(stream)) stream.restart();
      const seen = listed([cancelled, await until(first, (value) => value === "estimate" || early === 0)]);
      findings.push(
        finding("It can be cancelled and restarted", "#VALUE!; estimate", seen, seen === "#VALUE!; estimate"),
      );
    } finally {
      await this.write(single(formulaCell(row), null));
    }
    const left = await until(ours, ({ length }) => length === 0);
    for (const id of left) runner.cancelJob(id);
    return [
      ...findings,
      finding("Deleting its formula stops it", "0 jobs", `${left.length} jobs`, left.length === 0),
    ];
  }

  async handOver(): Promise<Finding[]> {
    const { workbook } = this.host;
    const original = await this.settled();
    const { copy, list } = await addHandOver(workbook, this.sheet);
    try {
      const [copied, formulas, after] = [
        await this.settled(copy),
        await this.cells(list),
        await this.cells(),
      ];
      const differing = original.filter(({ row, column, value }) => {
        const twin = cellAt(copied, row + 1, column);
        return twin?.value !== value || twin.formula?.includes("UL.");
      }).length;
      const { row, column } = parseArea(checks.TEXT_CELL.at);
      const text = listed([cellAt(copied, row + 1, column)?.value ?? null]);
      const count = formulas.filter(({ value }) => String(value).startsWith("=UL.")).length;
      const wanted = original.filter((cell) => cell.formula?.startsWith("=UL.")).length;
      const isSame = JSON.stringify(after) === JSON.stringify(original);
      return [
        finding(
          "Hand over copies the values",
          "0 cells differ",
          `${differing} cells differ`,
          differing === 0,
        ),
        finding("It keeps text as text", checks.TEXT_CELL.text, text, text === checks.TEXT_CELL.text),
        finding(
          "It lists the formulas",
          `${wanted} formulas`,
          `${count} formulas`,
          count === wanted && count > 0,
        ),
        finding("It leaves the original alone", "unchanged", isSame ? "unchanged" : "changed", isSame),
      ];
    } finally {
      for (const name of [copy, list]) await workbook.removeAddedSheet(name);
    }
  }

  /** A blank time is an error, and a time of 0 has a discount factor of 1. */
  async blanksArriveAs(): Promise<string> {
    await this.write(single(formulaCell(FIRST_FREE_ROW), formula(`=UL.DISCOUNT(5%,${checks.BLANK_CELL})`)));
    const result = valueAt(await this.settled(), FIRST_FREE_ROW);
    await this.write(single(formulaCell(FIRST_FREE_ROW), null));
    return result === 1 ? "0" : result === "#VALUE!" ? "blank" : "unknown";
  }
}

/** A step that throws has failed, and the others go on. */
async function attempt(name: string, step: () => Promise<Finding | Finding[]>): Promise<Finding[]> {
  try {
    return [await step()].flat();
  } catch (thrown) {
    return [finding(name, "no error", messageOf(thrown), false)];
  }
}

export function summaryOf(findings: Finding[]): string {
  const count = (wanted: Finding["verdict"]): number =>
    findings.filter(({ verdict }) => verdict === wanted).length;
  if (count("FAIL") > 0) return `${count("FAIL")} of ${findings.length} checks FAIL.`;
  return count("pass") === findings.length
    ? `All ${findings.length} checks pass.`
    : `${count("pass")} checks pass, and ${count("known limit")} meets a known limit of this Excel.`;
}

export async function selfTest(
  host: Host,
  now = new Date(),
): Promise<{ sheet: string; findings: Finding[] }> {
  const facts = host.workbook.describe();
  const sheet = await host.workbook.addSheet({
    name: "UL self-test",
    widths: [280, 84, 440, 340, 14, 170, 100, 14, 14, 14, 140, 90, 14, 50, 60],
    blocks: [
      ...titled(
        "UL self-test",
        "Columns A to D are a record and do not change. The formulas beside them stay live.",
      ),
      single("A4", "The self-test has not finished.", "heading"),
      across(cellName(FIRST_ROW - 1, 0), ["Check", "Verdict", "Expected", "Seen"], "leftHeader"),
      across(formulaCell(FIRST_ROW - 1), ["Formula", null], "leftHeader"),
      ...checks.INPUTS,
      ...FORMULA_CHECKS.map((check) => single(formulaCell(rowOf(check)), formula(check.formula))),
    ],
  });
  const test = new SelfTest(host, sheet);
  const cells = await test.settled();
  const isWeb = facts.some(([, fact]) => fact === "OfficeOnline");
  const ofFormulas = FORMULA_CHECKS.map((check): Finding => {
    const found = judge(check, cells);
    return check.notOnWeb && isWeb && found.verdict === "FAIL" ? { ...found, verdict: "known limit" } : found;
  });
  const ofActions = [
    test.readBack(cells),
    test.message(),
    ...(await attempt("Recalculating", () => test.recalculation())),
    ...(await attempt("Handing over", () => test.handOver())),
    ...(await attempt("Streaming", () => test.streaming())),
  ];
  const findings = [...ofFormulas, ...ofActions];

  const rowOfFinding = (index: number): number => ROWS[index] ?? FIRST_FREE_ROW + index - ofFormulas.length;
  const below = rowOfFinding(findings.length) + 1;
  const record = [
    ["date", now.toISOString()],
    ["engine version", ENGINE_VERSION],
    ...facts,
    ["a blank cell arrives as", await test.blanksArriveAs()],
    ["cores", String(navigator.hardwareConcurrency)],
    ["web view", navigator.userAgent],
  ];
  await test.write(
    single("A4", summaryOf(findings), "heading"),
    ...findings.flatMap(({ name, verdict, expected, seen }, index) => [
      across(cellName(rowOfFinding(index), 0), [name, verdict, expected, seen], "listed"),
      single(cellName(rowOfFinding(index), 1), verdict, verdict === "FAIL" ? "failed" : "heading"),
    ]),
    single(cellName(below, 0), "Platform and versions", "heading"),
    { at: cellName(below + 1, 0), rows: record, style: "listed" },
  );
  return { sheet, findings };
}
