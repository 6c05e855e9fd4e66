// Uses the playground as a person does. `.ci/page` builds it, and names the browser and the program.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const built = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
export const pagePath = `${built}/playground.html`;
export const enginePath = `${built}/cross/wasm32-unknown-unknown/playground/sdtc.wasm`;
export const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
/** Errors of the page, and its requests. @type {string[]} */
export const troubles = [];

/** A browser that has never seen the page. */
export async function newProfile() {
  const permissions = ["clipboard-read", "clipboard-write"];
  const profile = await browser.newContext({ viewport: { width: 1024, height: 768 }, permissions });
  profile.setDefaultTimeout(30_000);
  return profile;
}

/** @param {{ profile?: import("playwright-core").BrowserContext, address?: string }} options */
export async function visit({ profile, address = pathToFileURL(pagePath).href } = {}) {
  const page = await (profile ?? (await newProfile())).newPage();
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("dialog", (dialog) => dialog.accept("extra.y"));
  page.on("request", (request) => {
    const url = request.url();
    if (!/^(blob|data):/.test(url) && url.split("#")[0] !== address.split("#")[0]) troubles.push(url);
  });
  await page.goto(address);

  const visitor = {
    page,
    async settle() {
      await page.waitForSelector("#problems[aria-busy=false]", { state: "attached" });
      await page.waitForSelector("#results:is([aria-busy=false], [hidden])", { state: "attached" });
    },
    /** @param {string} selector */
    async text(selector) {
      await visitor.settle();
      return page.innerText(selector);
    },
    /** @param {string} selector @param {string | RegExp} hasText */
    sees: (selector, hasText) => page.locator(selector, { hasText }).first().waitFor(),
    /** @param {string} id */
    async choose(id) {
      await page.selectOption("#works", id);
      await visitor.settle();
    },
    /** @param {string} name */
    async tab(name) {
      await page.click(`#tabs [value=${name}]`);
      await visitor.settle();
    },
    /** Replaces all the text of an editor, and does not wait. @param {string} pane @param {string} text */
    async write(pane, text) {
      await page.focus(`#${pane} .cm-content`);
      await page.keyboard.press("Control+a");
      await page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text);
      await page.keyboard.press("Control+v");
    },
    /** An editor has only the lines in view as elements. @param {string} pane */
    async copy(pane) {
      await page.evaluate(() => navigator.clipboard.writeText("nothing was copied"));
      await page.locator(`#${pane} .tools button`).first().dispatchEvent("click");
      return page.evaluate(() => navigator.clipboard.readText());
    },
    /** @param {string} selector */
    async save(selector) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
      return { name: download.suggestedFilename(), buffer: readFileSync(await download.path()) };
    },
    /** @param {Record<string, string | Buffer>} files */
    async open(files) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#open")]);
      await chooser.setFiles(Object.entries(files).map(([name, it]) => ({ name, mimeType: "", buffer: Buffer.from(it) })));
    },
    async link() {
      await page.click("#share");
      const link = await page.inputValue("#link");
      await page.keyboard.press("Escape");
      return link;
    },
  };
  await visitor.settle();
  return visitor;
}
