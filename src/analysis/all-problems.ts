// A call stops at its first problem. Only then are the others looked for, so a good call pays nothing for it.
import { InputError } from "../engine/errors";
import { isError, type Range } from "../terms/cells";
import { listed, problemsOf } from "../terms/problems";
import { wordIn } from "../terms/vocabulary";
import type { Plan } from "./plan";
import type { Arguments } from "./request";

/** The terms that a grid or a solver sets, which the sheet need not have. */
function suppliedBy(args: Range[]): string[] {
  const texts = new Set(args.flat(2).filter((cell) => typeof cell === "string"));
  return [...texts].flatMap((text) => wordIn(text.replace(/^.*\bfair[\s_-]*/i, ""))?.name ?? []);
}

export function withAllProblems(
  make: () => Plan,
  { args, terms, blanksMayBeZero }: Arguments,
  isContract: boolean,
): Plan {
  const explained = (first: string): string => {
    const { problems, isReadable } = problemsOf(
      terms,
      blanksMayBeZero,
      isContract ? suppliedBy(args) : "any",
    );
    const messages = problems.map(({ message }) => message);
    return listed(
      isReadable && !messages.some((message) => message.startsWith(first)) ? [first, ...messages] : messages,
    );
  };
  let plan: Plan;
  try {
    plan = make();
  } catch (thrown) {
    throw thrown instanceof InputError ? new InputError(explained(thrown.message)) : thrown;
  }
  if (!isContract) return plan;
  const result = plan.result.bind(plan);
  plan.result = (): Range => {
    const range = result();
    const [[first]] = range;
    if (!isError(first) || first.error !== "#VALUE!") return range;
    if (!range.every((row) => row.every((cell) => isError(cell) && cell.message === first.message)))
      return range;
    const all = { ...first, message: explained(first.message) };
    return range.map((row) => row.map(() => all));
  };
  return plan;
}
