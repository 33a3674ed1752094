// From Excel's two kinds of invocation to the runner and back.
import { requestOf, type FunctionName } from "../analysis/request";
import { Interrupted } from "../engine/errors";
import { Runner, type Ticket } from "../jobs/runner";
import { webThreads } from "../jobs/web-threads";
import { MOST_CELLS, type Range } from "../terms/cells";
import { guard, guardFailure, MOST_WEB_BYTES, type ExcelValue } from "./guard";
import { ENTER_AGAIN, Journal, USE_RESTART, type Origin, type StoppedStream } from "./journal";
import { shared } from "./shared";

const script =
  typeof document === "object" ? (document.currentScript as HTMLScriptElement | null)?.src : undefined;
const runner = new Runner(script ? webThreads(script.replace(/[^/?]*(\?.*)?$/, "worker.js$1")) : {});
const journal = new Journal();
Object.assign(shared, { ulRunner: runner, ulJournal: journal });

type Outcome = ReturnType<typeof guard>;

function mostBytes(): number {
  const isWeb = typeof Office === "object" && String(Office.context?.platform) === "OfficeOnline";
  return isWeb ? MOST_WEB_BYTES : Infinity;
}

interface Call extends Origin {
  name: FunctionName;
  values: unknown[];
}

/**
 * `given` is all that Excel passed. Office keeps the functions' metadata for up to a day, and under an older one
 * it passes fewer arguments than are declared here, so the invocation is found as the last and not by its place.
 */
function callOf<Invocation extends CustomFunctions.Invocation>(
  name: FunctionName,
  given: unknown[],
  repeats: boolean,
): [Call, Invocation | undefined] {
  const last = given.findLastIndex((argument) => argument !== undefined);
  const hasInvocation =
    typeof given[last] === "object" && given[last] !== null && !Array.isArray(given[last]);
  const invocation = hasInvocation ? (given[last] as Invocation) : undefined;
  const values = given.slice(0, hasInvocation ? last : last + 1);
  const terms = repeats ? values.pop() : undefined;
  return [
    { name, address: invocation?.address, values: Array.isArray(terms) ? [...values, ...terms] : values },
    invocation,
  ];
}

function submit(
  call: Call,
  remedy: string,
  deliver: (outcome: Outcome, wasStopped: boolean) => void,
): Ticket {
  const { name, address, values } = call;
  const finish = (outcome: Outcome, wasStopped = false): void => {
    journal.note({ name, address }, outcome);
    deliver(outcome, wasStopped);
  };
  return runner.submit(() => requestOf(name, values, MOST_CELLS, !shared.ulKeepsBlanks), {
    address,
    done: (range) => finish(guard(range, mostBytes())),
    failed: (thrown) =>
      thrown instanceof Interrupted
        ? finish(guardFailure(new Interrupted(`${thrown.message} ${remedy}`)), true)
        : finish(guardFailure(thrown)),
  });
}

function promised(name: FunctionName, given: unknown[], repeats: boolean): Promise<ExcelValue[][]> {
  const [call, invocation] = callOf<CustomFunctions.CancelableInvocation>(name, given, repeats);
  return new Promise((resolve, reject) => {
    const ticket = submit(call, ENTER_AGAIN, (outcome) =>
      Array.isArray(outcome) ? resolve(outcome) : reject(outcome),
    );
    if (invocation) invocation.onCanceled = ticket.cancel;
  });
}

/** `given` is the function's `arguments`, the invocation included. */
export function compute(name: FunctionName, ...given: unknown[]): Promise<ExcelValue[][]> {
  return promised(name, given, false);
}

/** The same for a function that ends in `terms…`. */
export function computeOnTerms(name: FunctionName, ...given: unknown[]): Promise<ExcelValue[][]> {
  return promised(name, given, true);
}

/** Each tick recalculates the cell's dependants, so ticks are rare. */
const TICK_MILLISECONDS = 520;
/** A run that ends sooner shows only its result. */
const FIRST_TICK_MILLISECONDS = 250;
const RETRY_MILLISECONDS = 50;

type Streaming = CustomFunctions.StreamingInvocation<ExcelValue[][]>;

/** All state is the invocation's own, because Excel may start a stream's successor before it cancels the old one. */
export function stream(name: FunctionName, ...given: unknown[]): void {
  const [call, invocation] = callOf<Streaming>(name, given, true) as [Call, Streaming];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let ticket: Ticket;
  let shownAt = -Infinity;
  let shown = "";

  const tick = (): void => {
    const preview: Range | undefined = ticket.preview();
    const isNew = preview !== undefined && JSON.stringify(preview) !== shown;
    timer = setTimeout(tick, isNew ? TICK_MILLISECONDS : RETRY_MILLISECONDS);
    if (!isNew) return;
    [shown, shownAt] = [JSON.stringify(preview), Date.now()];
    invocation.setResult(guard(preview));
  };
  const halt = (): void => {
    clearTimeout(timer);
    journal.stopped.delete(stopped);
  };
  const start = (): void => {
    halt();
    shown = "";
    // A stream that rejects stays #BUSY!, so errors go through setResult too.
    ticket = submit(call, USE_RESTART, (outcome, wasStopped) => {
      halt();
      if (wasStopped) journal.stopped.add(stopped);
      const wait = shownAt + TICK_MILLISECONDS - Date.now();
      if (wait > 0) timer = setTimeout(() => invocation.setResult(outcome), wait);
      else invocation.setResult(outcome);
    });
    timer = setTimeout(tick, FIRST_TICK_MILLISECONDS);
  };
  const stopped: StoppedStream = {
    name,
    address: call.address,
    restart: () => void (journal.stopped.has(stopped) && start()),
  };

  start();
  invocation.onCanceled = (): void => {
    halt();
    ticket.cancel();
  };
}
