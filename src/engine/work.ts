/**
 * A computation that can pause. Each yield is a point where the host may do something else or give up;
 * a yielded number is the fraction done.
 */
export type Work<T> = Generator<number | undefined, T, undefined>;

/** Runs to the end without pausing. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs `work` as the share of a larger whole that starts at `start` and is `span` wide. */
export function* asShare<T>(work: Work<T>, start: number, span: number): Work<T> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    yield start + span * (step.value ?? 0);
  }
}

/** Work that needs no pause. */
// eslint-disable-next-line require-yield
export function* atOnce<T>(compute: () => T): Work<T> {
  return compute();
}

/** Computes on first use. */
export function lazy<T>(compute: () => T): () => T {
  let kept: { value: T } | undefined;
  return () => (kept ??= { value: compute() }).value;
}

/** Works on first use. */
export function lazyWork<T>(start: () => Work<T>): () => Work<T> {
  let kept: { value: T } | undefined;
  return function* () {
    kept ??= { value: yield* start() };
    return kept.value;
  };
}
