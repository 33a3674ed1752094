// The first sheet: each output as UL has it and as the workbook has it.
import { formula, STYLES } from "../sheets/sheet-data";
import type { Book } from "./book";
import type { Value } from "./native-functions";
import { MONEY, STORED, TEXT, type Content, type Table } from "./table";

export interface Comparison {
  /** UL's. */
  figure: Value;
  /** A number or a formula. */
  allowance: number | string;
}

export interface Verdict extends Comparison {
  name: string;
  /** The workbook's formula, if it has one. */
  own?: string;
  /** On the stored scenarios. */
  same?: Comparison;
}

export const [OK, DIFFERS, NOT_RECOMPUTED] = ["OK", "DIFFERS", "not recomputed"];
const SMALL = { format: "0.00E+00" };

function addComparison(
  table: Table,
  verdicts: Verdict[],
  of: (verdict: Verdict) => Comparison | undefined,
  suffix: string,
): void {
  const [figure, difference, allowance] = [
    suffix ? `UL${suffix}` : "UL's figure",
    `difference${suffix}`,
    `allowance${suffix}`,
  ];
  const compared = (
    content: (comparison: Comparison) => Content,
    otherwise?: (verdict: Verdict) => Content,
  ): Content[] =>
    verdicts.map((verdict) => {
      const comparison = of(verdict);
      return verdict.own && typeof comparison?.figure === "number"
        ? content(comparison)
        : (otherwise?.(verdict) ?? null);
    });
  table.add(
    figure,
    verdicts.map((verdict) => of(verdict)?.figure ?? null),
    { ...STORED, ...MONEY },
    140,
  );
  // A changed input that the formulas do not follow would leave figures that look right.
  const guarded = (own: string): Content => formula(`IF([built-in inputs changed]>0,NA(),${own})`);
  if (!suffix)
    table.add(
      "the workbook's own",
      verdicts.map(({ own, figure, same }) =>
        own && (same || typeof figure === "number") ? guarded(own) : null,
      ),
      { ...STYLES.total, ...MONEY },
      140,
    );
  table
    .add(
      difference,
      compared(() => formula(`[the workbook's own]-[${figure}]`)),
      SMALL,
      96,
    )
    .add(
      allowance,
      compared((each) => (typeof each.allowance === "number" ? each.allowance : formula(each.allowance))),
      SMALL,
      96,
    )
    .add(
      `verdict${suffix}`,
      compared(
        () => formula(`IFERROR(IF(ABS([${difference}])<=[${allowance}],"${OK}","${DIFFERS}"),"${DIFFERS}")`),
        (verdict) => (suffix ? null : typeof verdict.figure === "number" ? NOT_RECOMPUTED : "no figure"),
      ),
      { ...STYLES.heading, align: "right" },
      110,
    );
}

export function addVerdicts(book: Book, title: string, notes: string[], verdicts: Verdict[]): Table {
  const suffixes = verdicts.some(({ same }) => same) ? ["", " on the same scenarios"] : [""];
  const differing = suffixes.map((suffix) => `COUNTIF([Check: verdict${suffix}],"${DIFFERS}")`).join("+");
  const summary =
    `IF([built-in inputs changed]>0,"A grey input has been changed, which the formulas cannot follow. Put it back.",` +
    `IF(${differing}=0,"Every recomputed figure is within its allowance.",` +
    `IF(COUNTIF([Inputs: changed],"yes")>0,"Inputs have been changed. UL's figures are for the original ones, so they differ.",` +
    `"Some figures differ by more than their allowance.")))`;
  book.step("built-in inputs changed", 'COUNTIF([Inputs: changed],"built in")', { format: "0" });
  const table = book.table("Check", title, verdicts.length, formula(summary), ...notes).add(
    "output",
    verdicts.map(({ name }) => name),
    TEXT,
    210,
  );
  addComparison(table, verdicts, (verdict) => verdict, suffixes[0]);
  if (suffixes[1]) addComparison(table, verdicts, ({ same }) => same, suffixes[1]);
  return table;
}
