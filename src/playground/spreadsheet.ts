import {
  FormulaDataModel,
  IDescriptionService,
  IFunctionService,
  SetTriggerFormulaCalculationStartMutation,
  UniverSheetsCorePreset,
  type FWorkbook,
} from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import {
  CommandType,
  createUniver,
  ICommandService,
  LocaleType,
  type FUniver,
  type IWorkbookData,
} from "@univerjs/presets";
import { cellName } from "../sheets/address";
import type { Workbook } from "../taskpane/workbook";
import { Calls, type Place } from "./calls";
import { fitNumbersToColumns } from "./fit-numbers";
import type { Registered } from "./runtime";
import { describeFunction, offerEveryFunction, UniverFunction } from "./univer-function";
import { univerWorkbook, type Spills } from "./univer-workbook";

/** After these, formulas are in other cells than the ones that called. */
const MOVES_CELLS = /^sheet\.mutation\.(insert|remove|move|reorder)-(rows?|col|columns|range)/;
const SWEEP_MILLISECONDS = 100;

export interface SpreadsheetListener {
  /** The user changed something that should be kept. */
  edited(): void;
  /** Results or the selection may have changed. */
  updated(): void;
}

/** Univer, with the add-in's functions in it. */
export class Spreadsheet {
  readonly api: FUniver;
  readonly calls: Calls;
  readonly workbook: Workbook;
  readonly hasFunction: (name: string) => boolean;
  /** Univer's services exist once it has a workbook. */
  private readonly register: () => void;
  private calculating = false;
  private sweepTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    container: HTMLElement,
    functions: Registered[],
    private readonly listener: SpreadsheetListener,
  ) {
    const { univer, univerAPI } = createUniver({
      locale: LocaleType.EN_US,
      locales: { [LocaleType.EN_US]: english },
      presets: [
        UniverSheetsCorePreset({
          container,
          ribbonType: "simple",
          sheets: { disableForceStringAlert: true, disableForceStringMark: true },
        }),
      ],
    });
    const injector = univer.__getInjector();
    this.api = univerAPI;
    this.calls = new Calls(
      (places) => {
        const unitId = this.current.getId();
        const dirtyRanges = places.map(({ sheetId, row, column }) => ({
          unitId,
          sheetId,
          range: { startRow: row, endRow: row, startColumn: column, endColumn: column },
        }));
        void injector
          .get(ICommandService)
          .executeCommand(SetTriggerFormulaCalculationStartMutation.id, { dirtyRanges }, { onlyLocal: true });
      },
      ({ sheetId, row, column }) =>
        `${this.current.getSheetBySheetId(sheetId)?.getSheetName()}!${cellName(row, column)}`,
    );
    this.workbook = univerWorkbook(
      () => this.current,
      (sheet) => {
        const [model, book, id] = [injector.get(FormulaDataModel), this.current.getId(), sheet.getSheetId()];
        return {
          cells: model.getArrayFormulaCellData()[book]?.[id] ?? {},
          ranges: (model.getArrayFormulaRange()[book]?.[id] ?? {}) as Spills["ranges"],
        };
      },
    );
    this.hasFunction = (name): boolean => injector.get(IFunctionService).hasExecutor(name);
    this.register = (): void => {
      if (injector.get(IFunctionService).hasExecutor(`UL.${functions[0].id}`)) return;
      injector
        .get(IFunctionService)
        .registerExecutors(...functions.map((registered) => new UniverFunction(registered, this.calls)));
      injector.get(IDescriptionService).registerDescriptions(functions.map(describeFunction));
      offerEveryFunction(injector.get(IDescriptionService));
      fitNumbersToColumns(injector);
      this.watch(injector.get(ICommandService));
    };
  }

  get current(): FWorkbook {
    return this.api.getActiveWorkbook() as FWorkbook;
  }

  /** Replaces the workbook, and computes every formula afresh. */
  open(data: Partial<IWorkbookData>): void {
    const before = this.api.getActiveWorkbook();
    if (before) this.api.disposeUnit(before.getId());
    this.api.createWorkbook({ ...data, id: `workbook-${Date.now()}` });
    this.register();
    this.api.getFormula().executeCalculation();
  }

  private watch(commands: ICommandService): void {
    const formulas = this.api.getFormula();
    formulas.calculationStart(() => {
      this.calculating = true;
      this.calls.startRound();
    });
    formulas.calculationEnd(() => {
      this.calculating = false;
      this.sweepSoon();
    });
    // Univer passes over a formula that is entered unchanged; Excel computes it again, which restarts a cancelled one.
    this.api.addEvent(this.api.Event.SheetEditEnded, ({ worksheet, row, column, isConfirm }) => {
      const place = { sheetId: worksheet.getSheetId(), row, column };
      if (isConfirm && this.hasUlFormula(place)) this.calls.reenter(place);
    });
    commands.onCommandExecuted(({ id, type }, options) => {
      if (MOVES_CELLS.test(id)) setTimeout(() => formulas.executeCalculation());
      if (type === CommandType.MUTATION && id.startsWith("sheet.") && !options?.onlyLocal)
        this.listener.edited();
      if (id.startsWith("sheet.")) this.sweepSoon();
    });
  }

  private sweepSoon(): void {
    this.sweepTimer ??= setTimeout(() => {
      this.sweepTimer = undefined;
      if (!this.calculating) this.calls.sweep((place) => this.hasUlFormula(place));
      this.listener.updated();
    }, SWEEP_MILLISECONDS);
  }

  private hasUlFormula({ sheetId, row, column }: Place): boolean {
    const sheet = this.current.getSheetBySheetId(sheetId);
    const cell = sheet?.getSheet().getCellRaw(row, column);
    return (
      Boolean(cell?.f || cell?.si) &&
      /UL\./i.test(cell?.f || (sheet?.getRange(row, column).getFormula() ?? ""))
    );
  }
}
