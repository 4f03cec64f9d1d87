/** The page's hold on its worker, which it can stop at any time. */
import packedWorker from "built:worker.js";
import { unpack } from "../module/packing.ts";
import type { Order, Reply } from "./work.ts";

/** From a blob, a worker keeps the page's security policy, and starts without a server. */
const script = unpack(packedWorker).then((bytes) =>
    URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })),
);

export class Drawer {
    private worker: Promise<Worker> | undefined;
    private settle: ((reply: Reply | undefined) => void) | undefined;

    /** One order at a time. Undefined if it was stopped. */
    draw(order: Order): Promise<Reply | undefined> {
        this.worker ??= script.then((address) => new Worker(address));
        const started = this.worker;
        return new Promise((resolve, reject) => {
            this.settle = resolve;
            started.then((worker) => {
                worker.onmessage = (event: MessageEvent<Reply>) => resolve(event.data);
                worker.onerror = (event) => {
                    reject(new Error(event.message));
                    this.stop();
                };
                worker.postMessage(order);
            }, reject);
        });
    }

    stop(): void {
        void this.worker?.then((worker) => worker.terminate());
        this.worker = undefined;
        this.settle?.(undefined);
    }
}
