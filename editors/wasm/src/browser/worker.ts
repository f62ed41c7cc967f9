import { Server, initSync } from "../../generated/browser/bindings";
import { type Order, createEngine } from "../engine";
import { bareSystem } from "../system";

// Unlike a timer, a message is neither delayed nor throttled in a hidden tab.
const { port1, port2 } = new MessageChannel();

const take = createEngine({
  instantiate(module) {
    initSync({ module });
    return new Server(bareSystem);
  },
  report: (report) => self.postMessage(report),
  soon(callback) {
    port1.onmessage = callback;
    port2.postMessage(null);
  },
});

self.onmessage = (event: MessageEvent<Order>) => take(event.data);
