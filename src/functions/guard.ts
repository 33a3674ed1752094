// The one guard that every result passes on its way to a cell.
import { isError, isSingle, soundCell, toCellError, type CellError, type Range } from "../terms/cells";

export type ExcelValue = number | string | boolean | CustomFunctions.Error;

/** Only #VALUE! and #N/A show a message, and only through Excel's own error class. */
function excelError({ error, message }: CellError): CustomFunctions.Error {
  const { notAvailable, invalidValue } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(error === "#N/A" ? notAvailable : invalidValue, message);
}

export function guardFailure(thrown: unknown): CustomFunctions.Error {
  return excelError(toCellError(thrown));
}

/** Excel would show NaN, an infinity or null as 0. A result that is one error is the call's own error. */
export function guard(range: Range): ExcelValue[][] | CustomFunctions.Error {
  // Making an error is slow, and a bad term gives the same one in every cell of a grid.
  const errors = new Map<string, CustomFunctions.Error>();
  const rows = range.map((row) =>
    row.map(soundCell).map((cell) => {
      if (!isError(cell)) return cell;
      if (!errors.has(cell.message)) errors.set(cell.message, excelError(cell));
      return errors.get(cell.message) as CustomFunctions.Error;
    }),
  );
  const [first] = rows[0];
  return isSingle(range) && typeof first === "object" ? first : rows;
}
