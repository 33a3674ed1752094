import { poolSize, type Reply } from "./protocol";
import type { RunnerOptions } from "./runner";

/** Web Workers that run the script at `url`, where the host has them. */
export function webThreads(url: string): RunnerOptions {
  if (typeof Worker !== "function") return {};
  return {
    threads: poolSize(navigator.hardwareConcurrency || 2),
    startThread(listener) {
      const worker = new Worker(url);
      worker.onmessage = (event: MessageEvent<Reply>): void => listener.reply(event.data);
      worker.onmessageerror = (): void => listener.died("its message could not be read");
      worker.onerror = (event): void => {
        event.preventDefault();
        listener.died(event.message || "it failed to load");
      };
      return { send: (order) => worker.postMessage(order), terminate: () => worker.terminate() };
    },
  };
}
