export interface Size {
  width: number;
  height: number;
}

export interface LayoutRequest {
  dot: string;
  /** For each picture to make, the nodes to leave empty, by id, with the room that each needs. */
  variants: Map<string, Size>[];
  /** It will be scrolled, so height costs less than width. */
  isLong: boolean;
}

export type LayoutReply = { svgs: string[] } | { error: string };

/** Graphviz, in the worker that `startWorker` makes from layoutWorker.ts. */
export class Layouter {
  private worker?: Promise<Worker>;
  private abandonRunning?: () => void;

  constructor(private readonly startWorker: () => Promise<Worker>) {}

  /** A newer call abandons this one, which then gives `undefined`. */
  layOut(request: LayoutRequest): Promise<LayoutReply | undefined> {
    this.abandonRunning?.();
    const worker = (this.worker ??= this.startWorker());

    return new Promise((resolve) => {
      const finish = (reply?: LayoutReply): void => {
        if (this.abandonRunning !== finish) return;
        this.abandonRunning = undefined;
        // Graphviz can't be interrupted, nor trusted after a failure.
        if (!reply || "error" in reply) {
          worker.then((running) => running.terminate(), ignore);
          this.worker = undefined;
        }
        resolve(reply);
      };
      const fail = (): void => finish({ error: "Graphviz did not start" });
      this.abandonRunning = finish;
      worker.then((running) => {
        running.onmessage = ({ data }: MessageEvent<LayoutReply>) => finish(data);
        running.onerror = fail;
        running.postMessage(request);
      }, fail);
    });
  }
}

function ignore(): void {}
