// A worker that answers requests in order, and that can be ended at any time.

import type { FromWorker, Methods, ToWorker } from "./protocol.js";

/** The request was called off. */
export class Cancelled extends Error {}

export const module: Promise<WebAssembly.Module> = load();

async function load(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("engine.wasm", import.meta.url));
  if (!response.ok) throw new Error(`engine.wasm could not be loaded (status ${response.status})`);
  // Not every server knows this type, and only with it does the browser compile while it downloads.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

interface Call {
  request: string;
  resolve: (response: string) => void;
  reject: (error: unknown) => void;
}

export class Engine {
  private worker: Worker | undefined;
  /** The worker has the first of these, if `isSent`. */
  private calls: Call[] = [];
  private isSent = false;

  async call<M extends keyof Methods>(method: M, params: Methods[M][0]): Promise<Methods[M][1]> {
    // Rust takes no half of a surrogate pair. U+FFFD keeps the places.
    const mend = (_: string, value: unknown) =>
      typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
    const response = await new Promise<string>((resolve, reject) => {
      this.calls.push({ request: JSON.stringify({ method, params }, mend), resolve, reject });
      this.prepare();
    });
    return JSON.parse(response);
  }

  /** Starts the worker ahead of the first request. */
  prepare(): void {
    module.then(
      (compiled) => this.send(compiled),
      (error) => this.failAll(error),
    );
  }

  /** Calls off every request. An idle worker stays. */
  cancel(): void {
    if (this.isSent) this.retire();
    this.failAll(new Cancelled());
  }

  /** Ends the worker, which gives its memory back. The next request starts another. */
  retire(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.isSent = false;
  }

  private failAll(error: unknown): void {
    for (const call of this.calls.splice(0)) call.reject(error);
  }

  private send(compiled: WebAssembly.Module): void {
    this.worker ??= this.start(compiled);
    const [call] = this.calls;
    if (call === undefined || this.isSent) return;
    this.isSent = true;
    this.worker.postMessage(call.request satisfies ToWorker);
  }

  private start(compiled: WebAssembly.Module): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    const receive = (reply: FromWorker) => {
      if (worker !== this.worker) return;
      const call = this.calls.shift();
      this.isSent = false;
      if ("response" in reply) {
        call?.resolve(reply.response);
      } else {
        this.retire();
        call?.reject(new Error(reply.crash));
      }
      if (this.calls.length > 0) this.send(compiled);
    };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data);
    worker.onerror = () => receive({ crash: "the worker could not be started; reloading the page may help" });
    worker.postMessage(compiled satisfies ToWorker);
    return worker;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
