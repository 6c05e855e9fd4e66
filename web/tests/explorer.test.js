// Drives the page of `sdtc explore` in headless Chromium. `.ci/page` runs this, and names both programs.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "sdtc-page-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const context = await browser.newContext({
  viewport: { width: 1440, height: 860 },
  reducedMotion: "reduce",
  offline: true,
});
context.setDefaultTimeout(20_000);
const page = await context.newPage();

/** @type {string[]} */
const troubles = [];
page.on("pageerror", (error) => troubles.push(error.message));
page.on("console", (message) => troubles.push(message.text()));
page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
afterEach(() => assert.deepEqual(troubles.splice(0), []));
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

let pages = 0;

/** @type {(name: string, text: string, ...flags: string[]) => Promise<unknown>} */
function explore(name, text, ...flags) {
  const output = join(folder, `${pages++}.html`);
  writeFileSync(join(folder, name), text);
  assert.ifError(
    spawnSync(process.env.SDTC ?? "sdtc", ["explore", join(folder, name), "-o", output, ...flags]).error,
  );
  return page.goto(pathToFileURL(output).href);
}

/** @param {string} selector */
const texts = async (selector) =>
  (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, " ").trim());
/** @param {string} selector */
const count = (selector) => page.locator(selector).count();
const step = async () => Number(/step (\d+)/i.exec((await texts("#counter"))[0])?.[1]);
const equation = async () => (await texts("#statement pre"))[0];
/** @type {(pane: string, text: string) => Promise<void>} */
const click = (pane, text) => page.locator(pane).getByText(text, { exact: true }).first().click();
/** @param {string[]} keys */
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

const PROGRAM = "int a;\n{\n  int b;\n  a = a + b * 2;\n}\nprint a;\n";
const [GIC, VM] = [".listing:nth-child(1)", ".listing:nth-child(2)"];

test("steps forwards and backwards, by button and by key", async () => {
  await explore("a.ccc", PROGRAM);
  assert.deepEqual([await step(), await equation()], [1, "Items.env = newscope()"]);
  assert.ok(await page.isDisabled("#back"));
  await press("i");
  await page.click("#next");
  await press("ArrowRight", "ArrowRight", "ArrowLeft");
  assert.deepEqual([await step(), await equation()], [3, "Statement.exit = None"]);
  await page.click("#back");
  assert.equal(await step(), 2);
  assert.equal(await count(`${GIC} .line:not(.future)`), 0);

  await press("End");
  assert.ok(await page.isDisabled("#next"));
  assert.equal(await count(".future"), 0);
  await press("Home", "i", "ArrowRight");
  assert.equal(await equation(), "Statement.exit = None");
  await press("Shift+ArrowRight");
  assert.deepEqual(await texts("#source .here"), ["3 int b;"]);

  const here = await step();
  await page.waitForURL(new RegExp(`#step=${here}$`));
  await page.reload();
  assert.deepEqual([await step(), await page.isChecked("#implied")], [here, false]);
  await press("p");
  await page.waitForURL((url) => url.hash !== `#step=${here}`);
});

test("selecting in one pane highlights the others", async () => {
  await explore("a.ccc", PROGRAM);
  await press("i", "c");
  await click(GIC, "t0 = b * 2");
  assert.match(await equation(), /^let v = arithmetic\(Term1.addr/);
  assert.equal((await texts("#source .selected")).join(""), "b*2");
  assert.deepEqual(await texts("#tree .selected .heading"), ["Term"]);
  assert.deepEqual(await texts(`${VM} .selected`), ["pushg 1", "pushi 2", "mul"]);
  assert.deepEqual(await texts("#scopes .selected"), ["│ scope 2 Block, lines 2-5"]);
  assert.deepEqual(await texts("#tree .row.used text"), ["↑ addr = b", '↑ op = "*"', "↑ addr = 2"]);
  assert.equal(await count("#tree .arrow"), 4);

  await click("#statement", "Term1.addr");
  assert.equal(await equation(), "Term.addr = Unary.addr");
  assert.match((await texts("#scopes .selected"))[1], /b variable int gp\[1\]/);

  await click("#source", "print");
  assert.deepEqual(await texts(`${GIC} .current`), ["print a"]);
  await click(VM, "add");
  assert.deepEqual(await texts(`${GIC} .selected`), ["t0 = b * 2", "t1 = a + t0"]);
  await page.locator("#tree .selected .row", { hasText: "↑ code" }).click();
  assert.equal(await equation(), "Sum.code = Sum1.code ++ Term.code ++ v.code");
  await page.locator("#scopes .line", { hasText: "gp[0]" }).click();
  assert.deepEqual(
    [(await texts("#source .selected")).join(""), await texts(`${GIC} .selected`)],
    ["inta", ["int a"]],
  );
});

test("folds, zooms, moves, hides attributes and changes its theme", async () => {
  await explore("sum.txt", "2 * 3", "--grammar", "../sdd/textbook/inherited.y");
  await press("c", "0");
  const [nodes, rows] = [await count(".node"), await count(".row")];
  await page.locator(".toggle").nth(1).click();
  assert.deepEqual(await texts(".node .heading"), ["Sum", "Term 2 * 3", "Terms ε"]);
  await press("ArrowRight");
  assert.equal(await count(".node"), nodes);

  const root = async () => (await page.locator(".node .box").first().boundingBox()) ?? assert.fail();
  const before = await root();
  await press("-");
  const small = await root();
  assert.ok(small.width < before.width * 0.85);
  await page.mouse.move(1380, 800);
  await page.mouse.down();
  await page.mouse.move(1280, 800, { steps: 2 });
  await page.mouse.up();
  assert.equal(Math.round((await root()).x - small.x), -100);
  await page.click("#fit");
  assert.equal(Math.round((await root()).width), Math.round(before.width));

  await page.click("#choose");
  await click("#attributes", "↑value");
  assert.ok((await count(".row")) < rows);
  assert.deepEqual(await texts(".listing .line"), ["6"]);

  const paper = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await paper();
  await press("t");
  assert.notEqual(await paper(), light);
  await page.click("#theme");
  assert.equal(await paper(), light);
});

test("the user's text stays text", async () => {
  const attack = '</script><img src=x onerror=alert(1)><!-- \\" \\\\ 😀';
  await explore('<img src=x>"&amp;.ccc', `print "${attack}\u001b[2J"; int é;\nprint b;`);
  assert.deepEqual(await texts("h1"), ['<img src=x>"&amp;.ccc']);
  assert.ok((await texts("#source .line"))[0].includes(`"${attack}\\u{1b}[2J"`));
  await click("#source", "print");
  assert.match((await texts("#statement .result"))[0], /<\/script><img/);
  await page.locator("#messages button", { hasText: "`b` is not declared" }).click();
  assert.deepEqual(await texts("#source .selected.wrong"), ["b"]);
  assert.equal(await count("img"), 0);
});

test("a tree without equations has a page too", async () => {
  writeFileSync(join(folder, "bare.y"), "%% S : 'x' S1 | %empty ;");
  writeFileSync(join(folder, "bare.l"), "%%\n\\s ;\n");
  await explore("bare.txt", "x", "--grammar", join(folder, "bare.y"));
  await press("ArrowRight", "End", "Shift+ArrowLeft", "i", "u", "0");
  await click("#source", "x");
  assert.deepEqual([await texts("#statement"), await count(".node")], [["This tree has no equations."], 3]);
});

test("a long program has elements only for what is in view", async () => {
  await explore("long.ccc", `int a;\n${"a = a + (a - 1) * 2;\n".repeat(999)}`);
  await press("i");
  await page.locator("#slider").fill("40000");
  await press("u", "ArrowRight");
  assert.equal(await step(), 40_001);
  assert.equal(await count("#tree .row.current"), 1);
  assert.equal(await count("#source .here"), 1);
  assert.ok((await count("*")) < 3000);
});

const SHORT = "int a;\nfloat b;\nint c;\nb = (a + c) * 2 - b / 3;\n";

test("opens without implied equations, with chains folded, and tells what an attribute means", async () => {
  await explore("a.ccc", SHORT);
  await click("#source .line:last-child", "2");
  assert.equal(await count(".row.implied"), 0);
  assert.ok((await texts(".heading")).includes("Unary → Factor"));
  assert.match((await texts(".row.current title"))[0], /^tree: the expression tree/);
  await click(GIC, "t0 = a + c");
  assert.deepEqual(await texts(".row.current text"), ["let v = Value", "code = `t0 = a + c`", "addr = t0"]);
  await press("c");
  assert.ok(!(await texts(".heading")).some((heading) => heading.includes("→")));
});

test("--line steps through that line alone", async () => {
  await explore("a.ccc", SHORT, "--line", "2");
  for (const key of ["Home", "ArrowRight", "End"]) {
    await press(key);
    assert.deepEqual(await texts("#source .here"), ["2float b;"]);
  }
  assert.ok(!(await texts(".heading")).includes("Items"));
});

test("on a projector's screen, each step has its values in view, at a size to read", async () => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await explore("a.ccc", SHORT);
  const pane = (await page.locator("#canvas").boundingBox()) ?? assert.fail();
  for (; !(await page.isDisabled("#next")); await press("ArrowRight")) {
    const rows = await page
      .locator(".row.current, .row.used, .node.current, .node.used")
      .evaluateAll((all) => all.map((row) => row.getBoundingClientRect().toJSON()));
    assert.equal(rows.length, 1 + (await count("#tree .arrow")), await equation());
    for (const { left, right, top, bottom, height } of rows) {
      const isInside = pane.x <= left && right <= pane.x + pane.width;
      assert.ok(isInside && pane.y <= top && bottom <= pane.y + pane.height && height > 11, await equation());
    }
  }
  await page.setViewportSize({ width: 1440, height: 860 });
});

test("saves the nodes in view as SVG", async () => {
  await explore("sum.txt", "2 * 3", "--grammar", "../sdd/textbook/inherited.y");
  await press("End");
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  const picture = readFileSync(await file.path(), "utf8");
  assert.equal(file.suggestedFilename(), "sum.txt.svg");
  assert.equal(picture.split('class="box"').length - 1, await count(".box"));
  assert.match(picture, /^<svg xmlns=.* = 6</s);
});

test("shows a forward beside what was written, and keeps the source as it is", async () => {
  const text = "begin unless 1 > 2 do write(3) end.";
  await explore("u.pas", text, "--grammar", "../sdd/extensions/starters/unless_pascal.y");
  await page.locator("#source [data-node]", { hasText: /^unless$/ }).click();
  await press("0");
  const headings = await texts(".heading");
  assert.ok(headings.includes("unless") && headings.includes("=> Statement"), headings.join());
  assert.deepEqual(await texts("#source .line"), [`1${text}`]);
});

test("draws a reference as an arrow, and lists what was read through it", async () => {
  await explore("g.txt", "A -> B ;\nB -> b ;", "--grammar", "../sdd/textbook/first_sets.y");
  let isListed = false;
  for (; !(await page.isDisabled("#next")); await press("ArrowRight"))
    isListed ||= (await page.textContent("#statement"))?.includes("&Rule@2:1.first") ?? false;
  assert.ok(isListed);
  assert.ok((await count("#tree .reference")) > 0);
});
