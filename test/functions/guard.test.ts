import { InputError, NoAnswer } from "../../src/engine/errors";
import { guard, guardFailure } from "../../src/functions/guard";
import { FunctionError } from "../../src/playground/runtime";

globalThis.CustomFunctions = {
  Error: FunctionError,
  ErrorCode: { invalidValue: "#VALUE!", notAvailable: "#N/A" },
};

test("nothing that Excel would show as 0 gets through", () => {
  const overflow = new FunctionError("#N/A", expect.stringContaining("too large"));
  expect(guard([[NaN, Infinity, null, -0, 1.5, "a", true]])).toEqual([
    [overflow, overflow, "", 0, 1.5, "a", true],
  ]);
});

test("a result that is one error is the call's own error", () => {
  expect(guard([[{ error: "#N/A", message: "none" }]])).toStrictEqual(new FunctionError("#N/A", "none"));
});

test("whatever is thrown keeps its message", () => {
  expect([new InputError("bad"), new NoAnswer("none"), new TypeError("slip")].map(guardFailure)).toEqual([
    new FunctionError("#VALUE!", "bad"),
    new FunctionError("#N/A", "none"),
    new FunctionError("#VALUE!", "UL failed unexpectedly: slip"),
  ]);
});
