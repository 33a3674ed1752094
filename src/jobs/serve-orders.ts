import type { Plan } from "../analysis/plan";
import { planOf, type Request } from "../analysis/request";
import type { Work } from "../engine/work";
import { toCellError } from "../terms/cells";
import type { Order, Reply, StartThread } from "./protocol";
import { Scheduler } from "./scheduler";

const PROGRESS_MILLISECONDS = 100;

interface Held {
  request: Request;
  plan?: Plan;
  stops: Set<() => void>;
}

/** The worker's side. It works in slices too, so it hears of a cancellation at once and can hold several parts. */
export function serveOrders(
  reply: (message: Reply) => void,
  scheduler = new Scheduler(),
): (order: Order) => void {
  const jobs = new Map<number, Held>();
  reply({ type: "ready" });
  return (order) => {
    const { job } = order;
    if (order.type === "drop") {
      jobs.get(job)?.stops.forEach((stop) => stop());
      jobs.delete(job);
      return;
    }
    const { part, request } = order;
    if (request) jobs.set(job, { request, stops: new Set() });
    const held = jobs.get(job) as Held;
    const work = function* (): Work<unknown> {
      held.plan ??= planOf(held.request);
      return yield* held.plan.work(part);
    };
    let reported = Date.now();
    const stop = scheduler.run(work(), {
      progress(fraction) {
        if (Date.now() - reported < PROGRESS_MILLISECONDS) return;
        reported = Date.now();
        reply({ type: "progress", job, part, fraction });
      },
      done(result) {
        held.stops.delete(stop);
        reply({ type: "done", job, part, result });
      },
      failed: (thrown) => reply({ type: "failed", job, part, error: toCellError(thrown) }),
    });
    held.stops.add(stop);
  };
}

/** Stands in for a worker where there is none. */
export function ownThread(scheduler: Scheduler): StartThread {
  return (listener) => ({
    send: serveOrders((reply) => reply.type !== "ready" && listener.reply(reply), scheduler),
    terminate() {},
  });
}
