// Prints the tables of docs/playground.md: the size, the time to the first result, and the speed beside the native
// interpreter. It needs `playground/build` and `cargo build --release`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { startSite } from "./browser.js";

const ROUNDS = 3;
const PROGRAMS = { nrev: 5000, tak: 24, sieve: 1500 };

const path = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const site = await startSite();

function size() {
  const dist = path("playground/dist/");
  const bytes = readdirSync(dist).reduce((sum, name) => sum + gzipSync(readFileSync(dist + name)).length, 0);
  return `${(bytes / 1e6).toFixed(2)} MB`;
}

/** A script in the page clicks the first lesson's button as soon as that exists, and notes when the result is there. */
function clickAtOnce() {
  let hasClicked = false;
  new MutationObserver(() => {
    const trial = document.querySelector(".trial");
    if (trial && !hasClicked) {
      hasClicked = true;
      trial.click();
    }
    if (document.querySelector(".output")?.textContent.includes("= 0"))
      window.firstResult ??= performance.now();
  }).observe(document, { childList: true, subtree: true });
}

async function firstResult() {
  const times = [];
  for (let round = 0; round < ROUNDS; round += 1) {
    const visitor = await site.visit({ prepare: clickAtOnce });
    times.push(await (await visitor.page.waitForFunction(() => window.firstResult)).jsonValue());
    await visitor.leave();
  }
  return `${Math.round(times.sort((a, b) => a - b)[ROUNDS >> 1])} ms`;
}

/** The native REPL says how much CPU time a search took. For the browser, that of all its processes counts. */
async function speed(name, argument) {
  const [file, entry] = [path(`benches/programs/${name}.cumin`), `run ${argument}`];
  const settings = ":set engine=interpreter strategy=dfs";
  const visitor = await site.visit();
  await visitor.page.locator("#file-picker").setInputFiles(file);
  await visitor.sees("#files", `${name}.cumin`);
  // The tree of the expression would take a core of its own.
  await visitor.page.getByRole("tab", { name: "SaLT" }).click();
  await visitor.run(settings);
  const best = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round += 1) {
    const native = spawnSync(path("target/release/cumin"), [file], { input: `${settings}\n${entry}\n` });
    assert.equal(native.status, 0, "run `cargo build --release` first");
    const [, results, seconds] = String(native.stdout).match(/( :: .*complete)\nCPU time elapsed: (\S+)/s);
    await visitor.prompt.fill(entry);
    const before = await site.cpuTime();
    await visitor.start(() => visitor.prompt.press("Enter"));
    assert((await visitor.finished()).startsWith(results));
    best[0] = Math.min(best[0], 1000 * seconds);
    best[1] = Math.min(best[1], (await site.cpuTime()) - before);
  }
  await visitor.leave();
  return `| ${name} ${argument} | ${best[0].toFixed(0)} ms | ${best[1].toFixed(0)} ms (**${(best[1] / best[0]).toFixed(2)}**) |`;
}

try {
  console.log(`| all files, gzipped | from opening the page to the first result |\n| --- | --- |`);
  console.log(
    `| ${size()} | ${await firstResult()} |\n\n| program | native interpreter | Chromium |\n| --- | --- | --- |`,
  );
  for (const [name, argument] of Object.entries(PROGRAMS)) console.log(await speed(name, argument));
} finally {
  await site.close();
}
