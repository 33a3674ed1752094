// The script of a Node worker thread.
import { parentPort } from "node:worker_threads";
import { serveOrders } from "./serve-orders";

parentPort?.on(
  "message",
  serveOrders((reply) => parentPort?.postMessage(reply)),
);
