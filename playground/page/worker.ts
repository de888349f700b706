// Runs one instance of the module, away from the page.

import { Engine, initSync } from "../generated/engine.js";
import type { FromWorker, ToWorker } from "./protocol.js";

let module: WebAssembly.Module;
let engine: Engine | undefined;

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (typeof data === "string") postMessage(answer(data));
  else module = data;
});

function answer(request: string): FromWorker {
  try {
    if (engine === undefined) {
      initSync({ module });
      engine = new Engine();
    }
    return { response: engine.answer(request) };
  } catch (error) {
    return { crash: explain(error) };
  }
}

function explain(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  // The browser's own stack has one message in each browser. The module's lies at address 0, and runs out of bounds.
  if (/call stack|recursion|out of bounds/i.test(text)) {
    return "the browser ran out of stack, because this is nested too deeply; the command line has no such limit";
  }
  // Rust aborts when it gets no memory. A panic has a message of its own.
  if (/memory|capacity overflow/i.test(text) || error instanceof WebAssembly.RuntimeError) {
    return "the browser ran out of memory";
  }
  return `internal error: ${text}`;
}
