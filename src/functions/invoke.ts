// From Excel's two kinds of invocation to the runner and back.
import { requestOf, type FunctionName } from "../analysis/request";
import { Runner, type Ticket } from "../jobs/runner";
import { webThreads } from "../jobs/web-threads";
import { MOST_CELLS, type Range } from "../terms/cells";
import { guard, guardFailure, type ExcelValue } from "./guard";

const script =
  typeof document === "object" ? (document.currentScript as HTMLScriptElement | null)?.src : undefined;
const runner = new Runner(script ? webThreads(script.replace(/[^/?]*(\?.*)?$/, "worker.js$1")) : {});

// The pane shares this page but loads later, as a script of its own; this is how it sees the jobs.
Object.assign(globalThis, { ulRunner: runner });

type Outcome = ReturnType<typeof guard>;

function submit(
  name: FunctionName,
  args: unknown[],
  terms: unknown,
  deliver: (outcome: Outcome) => void,
): Ticket {
  return runner.submit(() => requestOf(name, Array.isArray(terms) ? [...args, ...terms] : args, MOST_CELLS), {
    done: (range) => deliver(guard(range)),
    failed: (thrown) => deliver(guardFailure(thrown)),
  });
}

export function compute(
  name: FunctionName,
  args: unknown[],
  invocation: CustomFunctions.CancelableInvocation | undefined,
  terms?: unknown,
): Promise<ExcelValue[][]> {
  return new Promise((resolve, reject) => {
    const ticket = submit(name, args, terms, (outcome) =>
      Array.isArray(outcome) ? resolve(outcome) : reject(outcome),
    );
    if (invocation) invocation.onCanceled = ticket.cancel;
  });
}

/** Each tick recalculates the cell's dependants, so ticks are rare. */
const TICK_MILLISECONDS = 520;
/** A run that ends sooner shows only its result. */
const FIRST_TICK_MILLISECONDS = 250;
const RETRY_MILLISECONDS = 50;

/** All state is the invocation's own, because Excel may start a stream's successor before it cancels the old one. */
export function stream(
  name: FunctionName,
  args: unknown[],
  invocation: CustomFunctions.StreamingInvocation<ExcelValue[][]>,
  terms: unknown,
): void {
  let shownAt = -Infinity;
  let shown = "";
  // A stream that rejects stays #BUSY!, so errors go through setResult too.
  const ticket = submit(name, args, terms, (outcome) => {
    clearTimeout(timer);
    const wait = shownAt + TICK_MILLISECONDS - Date.now();
    if (wait > 0) timer = setTimeout(() => invocation.setResult(outcome), wait);
    else invocation.setResult(outcome);
  });
  const tick = (): void => {
    const preview: Range | undefined = ticket.preview();
    const isNew = preview !== undefined && JSON.stringify(preview) !== shown;
    timer = setTimeout(tick, isNew ? TICK_MILLISECONDS : RETRY_MILLISECONDS);
    if (!isNew) return;
    [shown, shownAt] = [JSON.stringify(preview), Date.now()];
    invocation.setResult(guard(preview));
  };
  let timer = setTimeout(tick, FIRST_TICK_MILLISECONDS);
  invocation.onCanceled = (): void => {
    clearTimeout(timer);
    ticket.cancel();
  };
}
