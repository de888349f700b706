// The page, as a visitor uses it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { deflateSync } from "node:zlib";
import { content } from "../tools/content.js";
import { startSite, Visitor } from "./browser.js";

const LOOP = "loop :: Nat\nloop = loop";

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

/** A test with a new visitor. */
function visiting(name, story, options) {
  test(name, async () => {
    const visitor = await site.visit(options);
    await story(visitor, visitor.page);
    await visitor.leave();
  });
}

function link(fields) {
  return `#v1.${deflateSync(JSON.stringify(fields)).toString("base64url")}`;
}

async function downloaded(visitor, name) {
  const [download] = await Promise.all([visitor.page.waitForEvent("download"), visitor.button(name).click()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

visiting("every lesson of the tour prints what the tutorial says", async (visitor, page) => {
  const significant = (lines) =>
    lines.map((line) => line.trimEnd()).filter((line) => line !== "" && !line.startsWith("CPU time"));
  const { lessons } = content();
  for (const [index, { title, blocks }] of lessons.entries()) {
    await page.getByRole("heading", { name: title, exact: true }).waitFor();
    const trials = blocks.flatMap((block) => block.trials ?? []);
    assert(trials.length > 0, `${title} has nothing to run`);
    for (const [position, { output }] of trials.entries()) {
      await visitor.start(() => page.locator(".trial").nth(position).click());
      const [printed, expected] = [significant((await visitor.finished()).split("\n")), significant(output)];
      const length = expected.at(-1) === "..." ? expected.length - 1 : undefined;
      assert.deepEqual(printed.slice(0, length), expected.slice(0, length));
    }
    if (index + 1 < lessons.length) await visitor.button("Next").click();
  }
});

visiting("a lesson's settings do not reach the next lesson", async (visitor, page) => {
  await page.getByLabel("Lesson").selectOption("3. Laziness");
  await visitor.start(() => visitor.button(":set partial=3").click());
  await visitor.sees("#settings", "partial=3");
  await visitor.button("Next").click();
  await visitor.start(() => page.locator(".trial").first().click());
  await visitor.finished();
  assert.equal(await page.locator("#settings").textContent(), "");
});

visiting("the editor checks, explains, completes and formats", async (visitor, page) => {
  await visitor.write("one :: Nat\none = True");
  await visitor.sees("#problems", "Line 2: expected Nat, but found Bool");
  assert.match(await visitor.run("one"), /first\.cumin:2:7/);
  await visitor.write("-- The first.\none::Nat\none = choose 1   1 + len");
  await page.keyboard.press("Control+Space");
  await page.getByRole("option", { name: /^length/ }).waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.insertText(" [2]");
  await visitor.button("Format").click();
  await visitor.sees("#editor", "one :: Nat");
  assert.equal(await visitor.written(), "-- The first.\none :: Nat\none = choose 1 1 + length [2]\n");
  await page
    .locator("#editor .cm-line")
    .nth(2)
    .hover({ position: { x: 15, y: 10 } });
  await visitor.sees(".hover", "The first.");
});

visiting("a click on a verdict shows its evidence", async (visitor, page) => {
  await visitor.start(() => page.getByRole("button", { name: /^coin is nondeterministic/ }).click());
  assert.match(await visitor.finished(), /= 0\n +?= 1/);
});

visiting("the prompt joins lines, defines, and remembers", async (visitor, page) => {
  await visitor.prompt.click();
  await page.keyboard.type("triple :: Nat -> Nat\ntriple x = x + double x\n:set strategy=dfs\ntriple 14\n");
  await visitor.sees(".output", "= 42");
  await page.reload();
  await visitor.prompt.press("ArrowUp");
  await visitor.start(() => visitor.prompt.press("Enter"));
  assert.match(await visitor.finished(), /= 42/);
  assert.equal(await page.getByLabel("Strategy").inputValue(), "dfs");
});

visiting("an endless search pauses after a page", async (visitor) => {
  await visitor.enter("let n :: Nat free in n");
  await visitor.button("20 more").click();
  await visitor.sees(".output", "= 39");
  await visitor.button("Stop").click();
  assert.match(await visitor.finished(), /= 39\n\n40 results; the search was stopped, and there are more/);
});

visiting("Stop ends a search and a report, and the session goes on", async (visitor) => {
  await visitor.write(LOOP);
  await visitor.run("two :: Nat\ntwo = 2");
  for (const entry of ["choose 1 loop", ":derive loop"]) {
    await visitor.enter(entry);
    await visitor.sees("#progress", /Searching|Working/);
    await visitor.button("Stop").click();
    assert.match(await visitor.finished(), /interrupted/);
    assert.match(await visitor.run("two + 40"), /= 42/);
  }
});

visiting("running out of memory or stack gives a message", async (visitor) => {
  await visitor.run(":set memory=40M");
  assert.match(await visitor.run("length (from 0)"), /ran out of memory/);
  assert.match(await visitor.run(`${"(".repeat(40_000)}1${")".repeat(40_000)}`), /ran out of stack/);
  assert.match(await visitor.run("double 21"), /= 42/);
});

visiting("the translation is shown and run at each level", async (visitor, page) => {
  await visitor.write("double :: Nat -> Nat\ndouble x = x + x");
  await page.getByRole("tab", { name: "SaLT" }).click();
  await visitor.button("Use at the prompt").click();
  for (const [level, sign] of [
    ["literal", "{x} >>="],
    ["simplified", "{x + x}"],
    ["tightened", "double' ::"],
  ]) {
    await page.getByLabel("Level").selectOption(level);
    await visitor.sees("#salt", sign);
    assert.match(await visitor.run("double >>= \\f :: (Nat -> Set Nat) -> f 21"), /= 42/);
  }
  assert.equal((await downloaded(visitor, "Save SaLT")).name, "first.salt");
});

visiting("the tree unfolds, points into the source, derives and is saved", async (visitor, page) => {
  await visitor.run(":set depth=1");
  await visitor.run("coin + coin");
  await page.getByRole("button", { name: /^guess/ }).click();
  assert.equal(await page.locator(".marked").textContent(), "choose");
  await page.getByRole("button", { name: "True: cut" }).click();
  const result = page.getByRole("button", { name: "True: result 2" });
  const start = await result.boundingBox();
  await page.mouse.move(start.x + 5, start.y + 5);
  await page.mouse.down();
  await page.mouse.move(start.x - 45, start.y - 15, { steps: 3 });
  await page.mouse.up();
  assert(Math.abs((await result.boundingBox()).x - (start.x - 50)) < 3);
  await visitor.button("Zoom out").click();
  assert((await result.boundingBox()).width < start.width);
  assert.match((await downloaded(visitor, "Save SVG")).text, /^<svg.*>2<\/text>/s);
  await result.press("Enter");
  await visitor.sees("#derivation", "coin + coin ⇓! 2");
});

visiting("a link brings its program, and leaves the visitor's own alone", async (visitor, page) => {
  await visitor.write("mine :: Nat\nmine = 1");
  const teacher = await site.visit();
  await teacher.write("größe :: Nat\ngröße = choose 5 6");
  await teacher.run(":set limit=1");
  await teacher.run("größe");
  await teacher.button("Share").click();
  await page.goto(await teacher.page.getByLabel("Link").inputValue());
  await teacher.leave();
  await visitor.sees("#notice", "open as first-2.cumin");
  await visitor.start(() => visitor.button("Run").click());
  assert.match(await visitor.finished(), /= 5\n\n1 result/);
  await page.reload();
  assert.equal(await visitor.written(), "größe :: Nat\ngröße = choose 5 6");
  await page.getByLabel("File", { exact: true }).selectOption("own:first.cumin");
  assert.equal(await visitor.written(), "mine :: Nat\nmine = 1");
});

visiting("a bad link gets a message and changes nothing", async (visitor, page) => {
  await visitor.write(LOOP);
  for (const [fragment, words] of [
    [link({ program: LOOP }).slice(0, -6), "damaged"],
    [link({ program: " ".repeat(3 << 20) }), "more than a link may"],
    [link({ program: 7 }), "damaged"],
    [`#v1.${"A".repeat(70_000)}`, "more than a link may"],
    ["#%", "damaged"],
    ["#v2.abc", "newer version"],
  ]) {
    await page.goto(site.url + fragment);
    await visitor.sees("#notice", words);
    await visitor.button("Dismiss").click();
    assert.equal(await visitor.written(), LOOP);
  }
});

// Written out, so that a change to the page cannot change them too.
const LINK_OF_VERSION_1 =
  "#v1.eJw9zkEKwjAQBdCrDH9rELoSB3oFL6Aupu0YB5NJaVIVxLuLC73A473gkhWMh-qt245rNkfAvJS4SAZDiJkO0k4u1NN4LaUq7WiPAH3Oi9ZqxcEYEFC1NfNYwUiWrfUdAia9mFuz4hV8xPD3BupJaEMdzgFJPK4Sv5PfIeldExjV8pzsYjrh_QELdDeh";
function storageOfVersion1() {
  localStorage.setItem("cumin-playground/1/file/old.cumin", "old :: Nat\nold = choose 3 4");
  const state = {
    file: "old.cumin",
    isOwn: true,
    settings: "limit=1",
    cuminDefinitions: ["new :: Nat\nnew = old"],
    history: ["new"],
  };
  localStorage.setItem("cumin-playground/1/state", JSON.stringify(state));
}

visiting(
  "a link and the storage of version 1 open",
  async (visitor) => {
    await visitor.sees("#notice", "open as week1.cumin");
    await visitor.start(() => visitor.button("Run").click());
    assert.match(await visitor.finished(), /= 8\n\n1 result/);
    await visitor.button("Back to old.cumin").click();
    assert.match(await visitor.run("new"), /= 3\n\n1 result/);
  },
  { fragment: LINK_OF_VERSION_1, prepare: storageOfVersion1 },
);

visiting("two tabs do not overwrite each other", async (visitor, page) => {
  await visitor.write("-- start");
  const other = new Visitor(await page.context().newPage(), site.url);
  await other.page.goto(site.url);
  await other.write("-- second tab");
  await page.waitForFunction(() => Object.values(localStorage).includes("-- second tab"));
  await visitor.write("-- first tab");
  await visitor.sees("#notice", "kept as first-2.cumin");
  await page.getByLabel("File", { exact: true }).selectOption("own:first.cumin");
  assert.equal(await visitor.written(), "-- second tab");
});

visiting(
  "a browser that stores nothing gets a warning, and works",
  async (visitor) => {
    await visitor.write(LOOP);
    await visitor.sees("#notice", "Use Save");
    assert.equal((await downloaded(visitor, "Save")).text, LOOP);
  },
  {
    prepare: () => {
      Storage.prototype.setItem = () => {
        throw new Error("full");
      };
    },
  },
);

visiting("files open in any encoding, and examples run", async (visitor, page) => {
  const open = (name, buffer) =>
    page.locator("#file-picker").setInputFiles({ name, mimeType: "text/plain", buffer });
  await open("größe.salt", Buffer.from("\ufeffgröße :: Set Nat\r\ngröße = {7}\r\n", "utf16le"));
  await visitor.sees("#editor", "größe = {7}");
  assert.match(await visitor.run("größe"), /= 7/);
  assert.deepEqual(await downloaded(visitor, "Save"), {
    name: "größe.salt",
    text: "größe :: Set Nat\ngröße = {7}\n",
  });
  await open("picture.png", Buffer.from([0x89, 0x50, 0, 0, 0, 1]));
  await visitor.sees("#notice", "picture.png cannot be opened");
  await page.getByLabel("File", { exact: true }).selectOption("built-in:tour.cumin");
  await visitor.start(() => visitor.button("Run double coin").click());
  assert.match(await visitor.finished(), /= 0\n = 2/);
});

const MARKUP = '<img id="planted" src="x">';
visiting(
  "a program is only ever text",
  async (visitor, page) => {
    await visitor.sees("#notice", "open as <img");
    await page
      .locator("#editor .cm-line")
      .nth(2)
      .hover({ position: { x: 10, y: 10 } });
    await visitor.sees(".hover", MARKUP);
    assert((await visitor.run(`f {- ${MARKUP} -} + True`)).includes(MARKUP));
    await visitor.run(`f {- ${MARKUP} -}`);
    await visitor.sees("#tree-caption", MARKUP);
    assert.equal(await page.locator("img#planted").count(), 0);
  },
  { fragment: link({ name: MARKUP, program: `-- ${MARKUP}\nf :: Nat\nf = choose 0 1` }) },
);

visiting(
  "a phone needs no scrolling sideways",
  async (visitor, page) => {
    assert.match(await visitor.run(":help"), /:derive/);
    assert(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
  },
  { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true },
);
