// Runs the WebAssembly module under Node, as the page's worker does.

import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { Engine, initSync } from "../generated/engine.js";

export const root = new URL("../../", import.meta.url);

initSync({ module: readFileSync(new URL("../dist/engine.wasm", import.meta.url)) });
const engine = new Engine();

export function call(method, params) {
  return JSON.parse(engine.answer(JSON.stringify({ method, params })));
}

export function read(path) {
  return readFileSync(new URL(path, root), "utf8");
}

/** All that an entry prints, without colours. */
export function run(file, entry, settings = "") {
  let { output, next } = call("run", { context: { file, settings, definitions: [] }, entry });
  for (let state = next.kind === "search" ? "working" : "ended"; state !== "ended"; ) {
    const slice = call("advance", { results: 1000 });
    output += slice.output;
    state = slice.state;
  }
  return stripVTControlCharacters(output);
}

export function results(output) {
  return output.split("\n").flatMap((line) => (line.startsWith(" = ") ? [line.slice(3)] : []));
}
