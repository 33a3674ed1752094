// The script of a Web Worker.
import type { Order } from "./protocol";
import { serveOrders } from "./serve-orders";

const take = serveOrders((reply) => self.postMessage(reply));
self.onmessage = (event: MessageEvent<Order>): void => take(event.data);
