// What a visitor does in the playground.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, afterEach, test } from "node:test";
import { gzipSync } from "node:zlib";
import { browser, newProfile, pagePath, troubles, visit } from "./visitor.js";

afterEach(async () => {
  await Promise.all(browser.contexts().map((profile) => profile.close()));
  assert.deepEqual(troubles.splice(0), []);
});
after(() => browser.close());

const CALCULATOR = "sdd/textbook/calculator.txt";
const SUM = "%output n\n%syn n: int for S\n%%\nS : S1 '+' NUM { S.n = S1.n + int(NUM.text); } | NUM { S.n = int(NUM.text); } ;\n";
const LEXER = '%%\n[0-9]+ "NUM"\n\\s+ ;\n';

test("is at most 3 MB gzipped", () => {
  assert.ok(gzipSync(readFileSync(pagePath)).length <= 3e6);
});

test("opens on an example that runs, by keyboard alone, from a static host", async (context) => {
  const host = createServer((_, response) => response.setHeader("content-type", "text/html").end(readFileSync(pagePath)));
  await once(host.listen(0, "127.0.0.1"), "listening");
  context.after(() => host.close());
  const { page, sees, text } = await visit({ address: `http://127.0.0.1:${Object(host.address()).port}/` });
  assert.equal(await text("#problems"), "No problems.");
  assert.ok(await page.evaluate(() => document.documentElement.scrollHeight <= 768 && document.documentElement.scrollWidth <= 1024));
  for (const pane of ["program", "grammar", "results"]) await page.waitForSelector(`#${pane} .ink-keyword`);
  // No editor traps the focus, or takes a Tab as text.
  for (let presses = 0; presses < 40 && !(await page.$("#run:focus")); presses++) await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await sees("#state", "Ended");
  assert.match(await text("#output"), /7 moves/);
  assert.ok(await page.isDisabled("#discard"));
});

test("shows an error of the grammar where it is, until it is mended", async () => {
  const { page, choose, write, text, copy, tab } = await visit();
  await choose(CALCULATOR);
  await write("program", "1 + 2 + 39");
  await page.selectOption("#files", "calculator.l");
  await write("grammar", LEXER);
  await page.selectOption("#files", "calculator.y");
  await write("grammar", `// é 𝄞\n${SUM.replace("S1.n", "S1.m")}`);
  assert.match(await text("#problems"), /^calculator.y:5:\d+ error: .*\bm\b/);
  assert.match(await text("#grammar .cm-lintRange-error"), /^(S1\.)?m$/);
  await page.selectOption("#files", "calculator.l");
  await page.click("#problems button");
  await page.keyboard.type((await text("#grammar .cm-lintRange-error")).replace("m", "n"));
  assert.deepEqual([await text("#problems"), await copy("results")], ["No problems.", "42\n"]);
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
  await tab("view");
  assert.match(await text("#class"), /is S-attributed/);

  await tab("dump");
  await page.selectOption("#dump", "symbols");
  assert.match(await text("#remarks"), /scope/);

  await write("grammar", "%token N\n%%\ne: N { $$ = $1; } ;\n");
  assert.match(await text("#problems"), /written for Yacc[^]*Import/);
  await page.keyboard.press("Control+z");
  await write("program", "1 + + 2");
  assert.match(await text("#problems"), /^calculator.txt:1:\d+ error/);
  await page.click("#add-file");
  await page.keyboard.type("%%");
  await page.click("#discard");
  assert.deepEqual([await text("#problems"), await page.locator("#files option").count()], ["No problems.", 2]);
});

test("links the code to the program's lines, both ways", async () => {
  const { page, write, settle } = await visit();
  await write("program", "int a;\na = 1 + 2;\nprint a;\n");
  await settle();
  await page.click("#program .cm-line:nth-child(2)");
  assert.deepEqual(await page.locator("#results .linked").allInnerTexts(), ["t0 = 1 + 2", "a = t0"]);
  await page.click("#results .cm-line:has-text('print')");
  assert.deepEqual(await page.locator("#program .linked").allInnerTexts(), ["print a;"]);
});

test("takes input as the program asks for it, on both machines", async () => {
  const { page, write, sees, text, copy } = await visit();
  await write("program", 'int a; int b;\nprint "a? "; read a;\nprint "b? "; read b;\nprint 84 / (a - b);\n');
  for (const machine of ["gic", "vm"]) {
    await page.selectOption("#machine", machine);
    await page.keyboard.press("Control+Enter");
    await page.waitForSelector("#input:focus");
    assert.equal(await text("#output"), "a? ");
    await page.keyboard.type("5\n");
    await sees("#output", "b? ");
    await page.keyboard.type("3\n");
    await sees("#state", "Ended");
    assert.deepEqual([await text("#output"), await copy("running")], ["a? 5\nb? 3\n42", "a? b? 42"]);
  }
  await page.click("#run");
  await page.fill("#input", "1\nx");
  await page.keyboard.press("Enter");
  await sees("#faults", /hanoi.ccc:3:1 error/);
  await page.click("#run");
  await page.click("#end-input");
  await sees("#faults", /hanoi.ccc:2:1 error: .*input/);
});

test("checks a pasted .vm, and steps with the stack in view", async () => {
  const { page, choose, write, sees, text } = await visit();
  const stack = () => page.locator("#cells td:nth-child(3)").allInnerTexts();
  await choose("web/playground/listings/pasted.vm");
  await write("program", "START\r\nPUSHI 6\r\nPUSHI 7\r\nMULL\r\nWRITEI\r\nSTOP\r\n");
  assert.match(await text("#problems"), /^pasted.vm:4:1 error/);
  await write("program", "START\nPUSHI 6\nPUSHI 7\nMUL\nWRITEI\nSTOP\n");
  for (let step = 0; step < 4; step++) await page.click("#step");
  await sees("#state", "after 3 instructions");
  assert.deepEqual([await stack(), await text("#program .next")], [["7", "6"], "MUL"]);
  await page.click("#run");
  await sees("#output", "42");

  await choose("examples/hanoi.ccc");
  await write("program", "int a;\na = 2 + 3;\nprint a;\n");
  await page.selectOption("#machine", "vm");
  while ((await page.locator("#program .next").allInnerTexts())[0] !== "print a;") {
    const before = await text("#state");
    await page.click("#step-line");
    await page.locator("#state", { hasText: "Paused", hasNotText: before || "Ended" }).waitFor();
  }
  assert.match(await text("#cells"), /^0\s+-?\d+\s+5\s+a$/);
  assert.match(await text("#results .next"), /pushg 0/);
});

test("stops an endless program, and one that prints without end", async () => {
  const { page, write, sees, text } = await visit();
  await write("program", "int i; for (i = 0; 1 == 1; i = 1) i = 2;");
  await page.click("#run");
  await sees("#state", /Running: [\d,]{9}/);
  await page.click("#stop");
  assert.equal(await text("#state"), "Stopped.");
  await write("program", `int i; for (i = 0; 1 == 1; i = 1) print "${"again ".repeat(100)}\\n";`);
  await page.click("#run");
  await sees("#state", "printed more than");
  assert.match(await text("#output"), /^Only the end is shown/);
});

test("outlives an engine that hangs or crashes", async () => {
  const { page, write, sees, text, copy } = await visit();
  // The engine's own limits end a grammar's loop within seconds, which would make this a race.
  const spoil = (/** @type {boolean} */ hangs) =>
    page.workers()[0].evaluate((isEndless) => {
      JSON.parse = () => {
        while (isEndless);
        throw new Error("a fault for the test");
      };
    }, hangs);
  const recovers = async (/** @type {number} */ number) => {
    await write("program", `print ${number};`);
    assert.deepEqual([await text("#problems"), await copy("results")], ["No problems.", `print ${number}\n`]);
    while (page.workers().length > 1) await page.workers()[0].waitForEvent("close");
  };

  await spoil(true);
  await write("program", "print 0;");
  await page.click("#halt");
  await sees("#problems", "Stopped.");
  await recovers(1);
  // An edit gets through without the button too.
  await spoil(true);
  await write("program", "print 0;");
  await recovers(2);
  await spoil(false);
  await write("program", "print 0;");
  await sees("#problems", "The engine gave up: a fault for the test");
  await recovers(3);
});

test("keeps work over a reload, a change of example and a link", async () => {
  const author = await visit();
  await author.write("program", "print 6 * 7; // theirs");
  await author.write("grammar", `// edited\n${await author.copy("grammar")}`);
  await author.page.check("#optimise");
  const link = await author.link();

  const profile = await newProfile();
  const { page, write, choose, copy, settle, sees } = await visit({ profile });
  await write("program", "print 1; // mine");
  await choose(CALCULATOR);
  await choose("examples/hanoi.ccc");
  await page.reload();
  await settle();
  assert.equal(await copy("program"), "print 1; // mine");

  const reader = await visit({ profile, address: link });
  assert.deepEqual([await reader.copy("program"), await reader.copy("results")], ["print 6 * 7; // theirs", "print 42\n"]);
  assert.match(await reader.copy("grammar"), /^\/\/ edited\n/);
  await reader.write("program", "print 2; // theirs, edited");
  await reader.page.reload();
  await reader.settle();
  assert.equal(await reader.copy("program"), "print 2; // theirs, edited");
  await reader.page.goto(link);
  await reader.sees("#program", "6 * 7");
  assert.equal(await reader.page.locator("[label='Your work'] option").count(), 2);
  await reader.choose("examples/hanoi.ccc");
  assert.equal(await reader.copy("program"), "print 1; // mine");

  // The first window follows, so that its next edit does not undo this one.
  await reader.write("program", "print 3; // from the other window");
  await sees("#program", "other window");
});

test("refuses a damaged link, and keeps a link's text as text", async () => {
  const { page, link, sees, tab, text, copy } = await visit();
  const [whole, before] = [await link(), await copy("program")];
  /** @param {unknown} work */
  const follow = (work) => page.goto(whole.replace(/=.*/, `=${gzipSync(JSON.stringify({ work })).toString("base64url")}`));
  const markup = "</script><img src=http://127.0.0.1:1/x onerror=console.log(1)>";
  const work = { title: markup, base: "convcc", grammar: ["grammar.y", "lexer.l", "mistakes.y"], program: { name: "<b>.ccc", text: `print "${markup}";` } };

  await page.goto(whole.slice(0, -20));
  await sees("#notice", "cut short");
  await follow({ ...work, grammar: ["gone.y"] });
  await sees("#notice", "needs the file gone.y");
  await follow({ ...work, program: { name: "../a.ccc", text: "" } });
  await sees("#notice", "it is damaged");
  assert.equal(await copy("program"), before);

  await follow(work);
  await sees("#program-name", "<b>.ccc");
  await page.click("#run");
  await sees("#output", markup);
  await tab("explorer");
  await page.frameLocator("iframe").locator("#source", { hasText: markup }).waitFor();
  await tab("dump");
  await page.selectOption("#dump-format", "svg");
  assert.equal(await text("#problems"), "No problems.");
  await page.waitForFunction(() => document.images.length === 1 && document.images[0].naturalWidth > 0);
});

test("warns when the browser keeps nothing", async () => {
  const profile = await newProfile();
  await profile.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => Object(null).forbidden() }));
  const { write, sees, choose, copy } = await visit({ profile });
  await write("program", "print 1;");
  await sees("#notice", "a reload would lose this work");
  await choose(CALCULATOR);
  await choose("examples/hanoi.ccc");
  assert.equal(await copy("program"), "print 1;");
});

test("opens and saves files, and imports a foreign grammar", async () => {
  const { page, open, save, sees, text, copy, write, choose } = await visit();
  await open({ "a.pas": Buffer.from("begin\r\n  writeln('olá')\r\nend.\r\n", "latin1") });
  await sees("#program", "olá");
  await page.click("#run");
  await sees("#output", "olá");
  const listing = await save("#results .tools :text('Save')");
  assert.match(listing.buffer.toString(), /pushs "olá/);

  await open({ "in.txt": "20 + 22", "sum.l": LEXER, "sum.y": SUM });
  await sees("#result-text", "42");
  const archive = await save("#save-all");
  await page.click("#discard");
  await choose(CALCULATOR);
  await open({ [archive.name]: archive.buffer });
  await sees("#program-name", "in.txt");
  assert.deepEqual([await text("#problems"), await copy("results"), await copy("grammar")], ["No problems.", "42\n", SUM]);
  await open({ "a.exe": Buffer.from([77, 90, 0, 0, 0, 1]) });
  await sees("#notice", "a.exe: this is not a text file");

  await open({ "p.y": "%token N\n%%\ne: e '-' N { $$ = $1 - $3; } | N ;\n", "s.l": '%%\n[0-9]+ { return N; }\n"-" return *yytext;\n' });
  await sees("#notice", "Imported");
  await write("program", "5-3");
  await sees("#result-text", /N +3/);
  await page.click("#import");
  await page.fill("#foreign-grammar", "no grammar at all");
  await page.click("#import-text");
  await sees("#import-faults", "error");
  await page.fill("#foreign-grammar", "S → ( S ) S | ε");
  await page.click("#import-text");
  await sees("#grammar", "S : '(' S ')' S | %empty ;");
});
