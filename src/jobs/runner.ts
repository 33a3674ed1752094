import { LRUCache } from "lru-cache";
import { runPlan, type Plan } from "../analysis/plan";
import { planOf, type Request } from "../analysis/request";
import { InputError, Interrupted } from "../engine/errors";
import type { Work } from "../engine/work";
import { isError, isSingle, type Range } from "../terms/cells";
import { Pool } from "./pool";
import type { StartThread } from "./protocol";
import { Scheduler, type TaskListener } from "./scheduler";
import { ownThread } from "./serve-orders";

/** A call estimated below this is done here: the trip to a worker would cost more than it saves. */
const CHEAP_MILLISECONDS = 4;
export const RESULT_CACHE_BYTES = 32 * 2 ** 20;

export interface RunnerOptions {
  /** Without it, or with no threads, long work runs in slices on this thread. */
  startThread?: StartThread;
  threads?: number;
  cacheBytes?: number;
}

/** One caller's hold on a call. Equal calls share their work, which stops when the last caller lets go. */
export interface Ticket {
  cancel(): void;
  /** What a stream can show now. */
  preview(): Range | undefined;
}

export interface RunningJob {
  id: number;
  label: string;
  progress: number;
  startedAt: number;
  /** The cells that wait for it, as far as the host names them. */
  addresses: string[];
}

type Caller = Omit<TaskListener<Range>, "progress"> & { address?: string };

interface Shared extends Omit<RunningJob, "addresses"> {
  key: string;
  plan: Plan;
  callers: Set<Caller>;
  stop(): void;
}

/** Takes every call: answers it from the cache, on this thread if it is cheap, or through the pool. */
export class Runner {
  private readonly scheduler = new Scheduler();
  private readonly pool: Pool;
  private readonly cache: LRUCache<string, Range>;
  private readonly underWay = new Map<string, Shared>();
  private lastId = 0;

  constructor({ startThread, threads = 1, cacheBytes = RESULT_CACHE_BYTES }: RunnerOptions = {}) {
    if (!(threads >= 0)) throw new InputError(`threads is ${threads}; it must be 0 or more.`);
    const here = ownThread(this.scheduler);
    this.pool = startThread && threads > 0 ? new Pool(startThread, threads, here) : new Pool(here, 1, here);
    this.cache = new LRUCache({
      maxSize: cacheBytes,
      sizeCalculation: (range, key) => 200 + 2 * key.length + sizeOf(range),
    });
  }

  get cachedBytes(): number {
    return this.cache.calculatedSize;
  }

  /** Even reading the arguments waits for a slice, because a host hands over thousands of calls at once. */
  submit(read: () => Request, caller: Caller): Ticket {
    let shared: Shared | undefined;
    const join = function* (this: Runner): Work<Range | undefined> {
      // With the largest arguments, each of these steps fills a slice.
      const request = read();
      yield;
      const key = JSON.stringify(request);
      yield;
      const plan = this.cache.has(key) || this.underWay.has(key) ? undefined : planOf(request);
      yield;
      const cached = this.cache.get(key);
      if (cached) return cached;
      shared = this.underWay.get(key) ?? this.start(key, request, plan ?? planOf(request));
      shared.callers.add(caller);
      return undefined;
    };
    const stopReading = this.scheduler.run(join.call(this), {
      done: (cached) => cached && caller.done(cached),
      failed: (thrown) => caller.failed(thrown),
    });
    return {
      cancel: () => {
        stopReading();
        if (shared?.callers.delete(caller) && shared.callers.size === 0) this.end(shared);
      },
      preview: () => shared?.plan.preview?.(shared.progress),
    };
  }

  /** The result is the caller's own copy; those who submit share the cache's. */
  async call(request: Request): Promise<Range> {
    const range = await new Promise<Range>((done, failed) => this.submit(() => request, { done, failed }));
    return range.map((row) => row.map((cell) => (isError(cell) ? { ...cell } : cell)));
  }

  running(): RunningJob[] {
    return [...this.underWay.values()].map(({ id, label, progress, startedAt, callers }) => ({
      id,
      label,
      progress,
      startedAt,
      addresses: [...callers].flatMap(({ address }) => address ?? []),
    }));
  }

  /** Stops a job for all who wait on it. */
  cancelJob(id: number): void {
    this.abort([...this.underWay.values()].filter((job) => job.id === id));
  }

  cancelAll(): void {
    this.abort([...this.underWay.values()].reverse());
  }

  close(): void {
    this.pool.close();
  }

  private abort(jobs: Shared[]): void {
    const cancelled = new Interrupted("Cancelled.");
    for (const caller of jobs.flatMap((job) => this.end(job))) caller.failed(cancelled);
  }

  private start(key: string, request: Request, plan: Plan): Shared {
    const listener: TaskListener<Range> = {
      progress: (fraction) => void (shared.progress = Math.max(shared.progress, fraction)),
      done: (range) => {
        this.cache.set(key, range);
        for (const caller of this.end(shared)) caller.done(range);
      },
      failed: (thrown) => this.end(shared).forEach((caller) => caller.failed(thrown)),
    };
    const stop =
      plan.cost < CHEAP_MILLISECONDS
        ? this.scheduler.run(runPlan(plan), listener, true)
        : this.pool.run(request, plan, listener);
    const shared: Shared = {
      id: ++this.lastId,
      label: labelOf(request),
      progress: 0,
      startedAt: Date.now(),
      key,
      plan,
      callers: new Set(),
      stop,
    };
    this.underWay.set(key, shared);
    return shared;
  }

  private end(shared: Shared): Caller[] {
    const callers = [...shared.callers];
    shared.callers.clear();
    shared.stop();
    this.underWay.delete(shared.key);
    return callers;
  }
}

function sizeOf(range: Range): number {
  let bytes = 0;
  for (const row of range) {
    bytes += 32;
    for (const cell of row)
      bytes += 24 + 2 * (isError(cell) ? cell.message.length : typeof cell === "string" ? cell.length : 0);
  }
  return bytes;
}

/** Enough of a call to tell it from others in a list. */
function labelOf({ name, args }: Request): string {
  const words = args
    .filter((range) => isSingle(range) && typeof range[0][0] === "string")
    .map((range) => String(range[0][0]).slice(0, 40));
  return words.length > 0 ? `UL.${name}: ${words.join(", ")}` : `UL.${name}`;
}
