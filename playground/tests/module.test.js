// Holds the WebAssembly build to the results that the native tests expect.

import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "smol-toml";
import { content } from "../tools/content.js";
import { call, read, results, run } from "./module.js";

const cases = (table) => parse(read(`tests/${table}.toml`)).case;
const asSet = (values) => [...new Set(values)].sort();

function fileOf({ program, prelude }) {
  const pragma = prelude === undefined ? "" : `{-# PRELUDE ${prelude} #-}\n`;
  return { name: program, text: pragma + read(`tests/programs/${program}`) };
}

function settingsOf(item) {
  return ["strategy", "depth", "limit"]
    .flatMap((name) => (name in item ? [`${name}=${item[name]}`] : []))
    .join(" ");
}

test("both engines give the recorded results in order", () => {
  assert(cases("eval").length > 50);
  for (const item of cases("eval")) {
    for (const engine of ["machine", "rules"]) {
      const output = run(fileOf(item), item.expr, `${settingsOf(item)} solve=off engine=${engine}`);
      assert.deepEqual(results(output), item.results, `${item.expr}\n${output}`);
      assert.match(output, /; the search (is complete|was cut)/);
    }
  }
});

test("every strategy finds the same results, with solving", () => {
  for (const item of cases("eval").filter((it) => !("depth" in it || "limit" in it))) {
    for (const strategy of ["bfs", "dfs", "iddfs", "fair"]) {
      const found = results(run(fileOf(item), item.expr, `strategy=${strategy}`));
      assert.deepEqual(found.sort(), item.results.toSorted(), `${item.expr} under ${strategy}`);
    }
  }
});

test("the searches that need solving or sharing end", () => {
  for (const item of cases("beyond")) {
    const found = results(run(fileOf(item), item.expr, `${settingsOf(item)} timeout=60`));
    assert.deepEqual(found.sort(), item.results.toSorted(), item.expr);
  }
});

test("SaLT sets have the recorded elements", () => {
  for (const item of cases("salt")) {
    assert.deepEqual(asSet(results(run(fileOf(item), item.expr))), asSet(item.results), item.expr);
  }
});

test("numbers pass the 32 bits of an address, and the 64 of a word", () => {
  const file = { name: "a.cumin", text: "" };
  for (const bits of [30n, 31n, 32n, 62n, 63n, 64n, 200n]) {
    const number = 2n ** bits;
    assert.deepEqual(results(run(file, `let n :: Nat free in guard (n + 1 == ${number} + 1) (n + n)`)), [
      `${2n * number}`,
    ]);
  }
});

test("the queries of the examples have their results", () => {
  let compared = 0;
  for (const file of content().examples) {
    for (const [, entry, lines] of file.text.matchAll(/^-- > (.*)\n((?:-- = .*\n)+)/gm)) {
      const expected = lines
        .trimEnd()
        .split("\n")
        .map((line) => line.slice("-- = ".length));
      assert.deepEqual(
        results(run(file, entry, `limit=${expected.length}`)),
        expected,
        `${file.name}: ${entry}`,
      );
      compared += 1;
    }
  }
  assert(compared > 30);
});

test("opening every cut of a tree gives the whole tree", () => {
  const text = "bit :: Nat\nbit = choose 0 1\n";
  const context = { file: { name: "a.cumin", text }, settings: "depth=1", definitions: [] };
  const tree = { context, expression: "let n :: Nat free in [bit, bit, bit, bit, bit, bit]", opened: [] };
  let nodes;
  do {
    nodes = call("tree", { tree }).value.nodes;
    tree.opened.push(nodes.findIndex(({ role }) => role === "cut"));
  } while (tree.opened.at(-1) >= 0);
  tree.opened.pop();
  const leaves = (index) =>
    nodes[index].children.length === 0 ? [index] : nodes[index].children.flatMap(leaves);
  assert.deepEqual(
    leaves(0).map((index) => nodes[index].label),
    results(run(context.file, tree.expression)),
  );
  const last = leaves(0).at(-1);
  assert.deepEqual(
    new Set(call("derive", { tree, node: last }).value.match(/Guess \w+/g)),
    new Set(["Guess True"]),
  );
});

test("places count in UTF-16", () => {
  const file = { name: "a.cumin", text: "f :: Nat\nf = {- 𝛌ö -} True" };
  const [problem] = call("problems", { file });
  assert.equal(file.text.slice(problem.from, problem.to), "True");
  assert.equal(call("hover", { file, at: problem.from }).code, "True :: Bool");
});
