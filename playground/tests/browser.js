// Opens the built page in Chromium, from a subfolder of a site.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { serve } from "../tools/serve.js";

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((it) => join(it, name)),
  );
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  assert(found, "install Chromium, or set CHROMIUM to its path");
  return found;
}

export async function startSite() {
  const server = await serve(0, "/course/week%201/");
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const session = await browser.newBrowserCDPSession();
  return {
    url: server.url,
    /** A new visitor, with nothing stored. */
    async visit({ fragment = "", prepare, ...options } = {}) {
      const context = await browser.newContext({ viewport: { width: 1400, height: 850 }, ...options });
      context.setDefaultTimeout(30_000);
      if (prepare) await context.addInitScript(prepare);
      const visitor = new Visitor(await context.newPage(), server.url);
      await visitor.page.goto(server.url + fragment);
      return visitor;
    },
    /** The CPU time of all the browser's processes so far, in milliseconds. */
    async cpuTime() {
      const { processInfo } = await session.send("SystemInfo.getProcessInfo");
      return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

export class Visitor {
  faults = [];

  constructor(page, url) {
    this.page = page;
    this.program = page.getByRole("textbox", { name: "Program" });
    this.prompt = page.getByRole("textbox", { name: "Expression" });
    this.lastOutput = page.getByRole("log").locator(".output").last();
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("request", (request) => {
      if (!request.url().startsWith(url) && !/^(blob|data):/.test(request.url()))
        this.faults.push(`asked for ${request.url()}`);
    });
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async write(text) {
    await this.program.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Only for a program that fits on the screen, since the editor draws no other lines. */
  async written() {
    return (await this.program.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Does something that adds an entry to the log, and waits until that has begun. */
  async start(action) {
    const entries = this.page.locator(".entry");
    const before = await entries.count();
    await action();
    await entries.nth(before).waitFor();
  }

  async enter(entry) {
    await this.prompt.fill(entry);
    await this.start(() => this.prompt.press("Enter"));
  }

  /** Waits until nothing runs, and returns the last output. */
  async finished() {
    await this.page.locator("#stop:disabled").waitFor();
    return this.lastOutput.textContent();
  }

  async run(entry) {
    await this.enter(entry);
    return this.finished();
  }

  sees(selector, text) {
    return this.page.locator(selector).filter({ hasText: text }).first().waitFor();
  }

  async leave() {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }
}
