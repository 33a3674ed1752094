import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { poolSize, type Reply } from "./protocol";
import type { RunnerOptions } from "./runner";

export function nodeThreads(
  threads = poolSize(availableParallelism()),
  script = join(__dirname, "node-worker.js"),
): RunnerOptions {
  return {
    threads,
    startThread(listener) {
      const worker = new Worker(script);
      worker.on("message", (reply: Reply) => listener.reply(reply));
      worker.on("error", (error) => listener.died(error.message));
      worker.on("exit", (code) => listener.died(`exit code ${code}`));
      return {
        send: (order) => worker.postMessage(order),
        setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
        terminate: () => void worker.terminate(),
      };
    },
  };
}
