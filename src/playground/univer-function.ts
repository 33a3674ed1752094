import { BooleanNumber } from "@univerjs/presets";
import {
  ArrayValueObject,
  BaseFunction,
  BooleanValueObject,
  ErrorValueObject,
  FunctionType,
  NumberValueObject,
  StringValueObject,
  type BaseValueObject,
  type ErrorType,
  type IDescriptionService,
  type IFunctionInfo,
} from "@univerjs/preset-sheets-core";
import type { Calls } from "./calls";
import { FunctionError, type Registered, type Value } from "./runtime";

const BUSY = "#BUSY!";

/** Overriding `calculate`, unlike Univer's own registration, keeps blanks apart from zeros and lets results come later. */
export class UniverFunction extends BaseFunction {
  constructor(
    private readonly registered: Registered,
    private readonly calls: Calls,
  ) {
    super(`UL.${registered.id}`);
  }

  override calculate(...given: BaseValueObject[]): BaseValueObject {
    // One thrown exception would stop every later formula.
    try {
      const { parameters } = this.registered;
      const place = { sheetId: this.subUnitId as string, row: this.row, column: this.column };
      const ranges = given.map(toRows);
      if (ranges.some((rows) => rows?.some((row) => row.some(isBusy)))) {
        this.calls.callerAt(place);
        return toObject(new FunctionError(BUSY));
      }
      const args = parameters.map(({ repeating }, index) =>
        repeating ? ranges.slice(index) : (ranges[index] ?? null),
      );
      const tooMany = ranges.length > parameters.length && !parameters[parameters.length - 1].repeating;
      const outcome =
        this.calls.latest(place, tooMany ? refusing(this.registered) : this.registered, args) ??
        new FunctionError(BUSY);
      if (outcome instanceof FunctionError) return toObject(outcome);
      if (outcome.length === 1 && outcome[0].length === 1) return toObject(outcome[0][0]);
      const calculateValueList = outcome.map((row) => row.map(toObject));
      return ArrayValueObject.create({
        calculateValueList,
        rowCount: outcome.length,
        columnCount: outcome[0].length,
        unitId: "",
        sheetId: "",
        row: -1,
        column: -1,
      });
    } catch (thrown) {
      console.error(thrown);
      return toObject(new FunctionError("#VALUE!"));
    }
  }
}

/** Excel would not accept the formula at all. */
function refusing(registered: Registered): Registered {
  const { id, parameters } = registered;
  const error = new FunctionError("#VALUE!", `UL.${id} takes at most ${parameters.length} arguments.`);
  return { ...registered, id: `${id} refused`, run: () => Promise.resolve(error) };
}

function isBusy(value: Value): boolean {
  return value === BUSY || (value instanceof FunctionError && value.code === BUSY);
}

function toValue(object: BaseValueObject | null | undefined | void): Value {
  if (!object || object.isNull()) return null;
  return object.isError() ? new FunctionError(String(object.getValue())) : object.getValue();
}

/** An omitted argument is null, as in Excel. */
function toRows(object: BaseValueObject): Value[][] | null {
  if (!object.isArray()) return object.isNull() ? null : [[toValue(object)]];
  const array = object as ArrayValueObject;
  return Array.from({ length: array.getRowCount() }, (_, row) =>
    Array.from({ length: array.getColumnCount() }, (_, column) => toValue(array.getRealValue(row, column))),
  );
}

function toObject(value: Value): BaseValueObject {
  if (value instanceof FunctionError) return ErrorValueObject.create(value.code as ErrorType);
  if (typeof value === "number") return NumberValueObject.create(value);
  return typeof value === "boolean"
    ? BooleanValueObject.create(value)
    : StringValueObject.create(value ?? "");
}

/** The help that Univer shows while a formula is typed. */
export function describeFunction({ id, description, parameters }: Registered): IFunctionInfo {
  const flag = (yes: boolean | undefined): BooleanNumber => (yes ? BooleanNumber.TRUE : BooleanNumber.FALSE);
  return {
    functionName: `UL.${id}`,
    functionType: FunctionType.User,
    description,
    abstract: description,
    functionParameter: parameters.map(({ name, description: detail, optional, repeating }) => ({
      name,
      detail,
      example: name,
      require: flag(!optional),
      repeat: flag(repeating),
    })),
  };
}

/** Univer slices its suggestions down to ten, and has no setting for that. So they come in a list that stays whole. */
export function offerEveryFunction(descriptions: IDescriptionService): void {
  const search = descriptions.getSearchListByNameFirstLetter.bind(descriptions);
  descriptions.getSearchListByNameFirstLetter = (typed): ReturnType<typeof search> => {
    const found = search(typed).sort((a, b) => a.name.localeCompare(b.name));
    return Object.assign(found, { slice: () => [...found] });
  };
}
