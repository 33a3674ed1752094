import { CellValueType, InterceptorEffectEnum, isDefaultFormat, type Injector } from "@univerjs/presets";
import { INTERCEPTOR_POINT, SheetInterceptorService } from "@univerjs/preset-sheets-core";

const DIGIT_PIXELS_PER_POINT = 0.75;
const MARGIN_PIXELS = 14;
const FEWEST_DIGITS = 3;

/**
 * Shows an unformatted number with as many decimals as its column holds, as Excel does. Univer would show
 * 0.93059736919 as 9.306E-01. The cell's value is not changed.
 */
export function fitNumbersToColumns(injector: Injector): void {
  injector.get(SheetInterceptorService).intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
    effect: InterceptorEffectEnum.Style,
    displayOnly: true,
    priority: 1,
    handler(cell, { workbook, worksheet, col }, next) {
      if (cell?.t !== CellValueType.NUMBER || typeof cell.v !== "number") return next(cell);
      const style = workbook.getStyles().getStyleByCell(cell);
      const room = Math.floor(
        (worksheet.getColumnWidth(col) - MARGIN_PIXELS) / (DIGIT_PIXELS_PER_POINT * (style?.fs ?? 11)),
      );
      const decimals = Math.min(Math.max(room - cell.v.toFixed(0).length - 1, 0), 20);
      const keepsDigits = Math.abs(cell.v) * 10 ** decimals >= 10 ** (FEWEST_DIGITS - 1);
      return next(
        isDefaultFormat(style?.n?.pattern) && keepsDigits
          ? { ...cell, v: Number(cell.v.toFixed(decimals)) }
          : cell,
      );
    },
  });
}
