// The playground gives what the program gives, although it is compiled for 32 bits.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { instantiate } from "../playground/wasm.js";
import { browser, enginePath, root, troubles, visit } from "./visitor.js";

const { page, choose, tab, copy, text, settle, sees } = await visit();
afterEach(() => assert.deepEqual(troubles.splice(0), []));
after(() => browser.close());

/** What it prints, or nothing if it refuses. @param {string[]} words @returns {Promise<string>} */
const sdtc = (...words) =>
  new Promise((resolve, reject) => {
    execFile(process.env.SDTC ?? "sdtc", words, { cwd: root, maxBuffer: Infinity }, (error, printed) =>
      typeof error?.code === "string" ? reject(error) : resolve(printed),
    );
  });
/** @param {string} selector */
const values = (selector) => page.locator(selector).evaluateAll((all) => all.map((it) => String(it.getAttribute("value"))));
/** @param {string} path @param {string} extension */
const beside = (path, extension) => path.replace(/\.\w+$/, extension);

const ids = (await values("#works option")).filter((id) => !id.startsWith("web/"));

test("the menu has every example", () => {
  const files = ["examples", "sdd"].flatMap((folder) =>
    readdirSync(root + folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  const offered = ids.map((id) => beside(id, ".out"));
  assert.deepEqual(files.filter((file) => file.endsWith(".out") && !offered.includes(file)), []);
  assert.ok(ids.includes("sdd/template/example.txt"));
});

for (const id of ids) {
  test(`${id} gives the same listings and output`, async () => {
    await choose(id);
    assert.doesNotMatch(await text("#problems"), /error/);
    const grammar = id.startsWith("sdd/") ? ["--grammar", id.replace(/[^/]+$/, await page.inputValue("#files"))] : [];
    const tabs = await values("#tabs label:not([hidden]) :is([value=text], [value=gic], [value=vm])");
    assert.ok(tabs.length > 0);
    for (const name of tabs) {
      await tab(name);
      for (const flags of name === "text" ? [[]] : [["-O"], []]) {
        const backend = name === "text" ? [] : ["--backend", name === "gic" ? "tac" : "ewvm"];
        const built = sdtc("build", id, "-o", "-", ...grammar, ...backend, ...flags);
        if (name !== "text") await page.setChecked("#optimise", flags.length > 0);
        await settle();
        assert.equal(await copy("results"), await built, `${name} ${flags}`);
      }
    }
    if (tabs.includes("text") || !existsSync(root + beside(id, ".out"))) return;
    await page.click("#run");
    if (existsSync(root + beside(id, ".in"))) await page.click("#sample");
    await sees("#state", "Ended");
    assert.equal(await copy("running"), readFileSync(root + beside(id, ".out"), "utf8"));
  });
}

test("the dumps and the views are the program's", async () => {
  const [source, grammar] = ["sdd/textbook/inherited.txt", "sdd/textbook/inherited.y"];
  const commands = {
    dump: (/** @type {string} */ name) => ["dump", name, source, "--grammar", grammar],
    view: (/** @type {string} */ name) => ["grammar", "show", grammar, "--as", name],
  };
  await choose(source);
  for (const [kind, command] of Object.entries(commands)) {
    await tab(kind);
    if (kind === "dump") await page.uncheck("#fold");
    // The command line chooses some by a flag, and has no name for those.
    const help = await sdtc(...command(await page.inputValue(`#${kind}`)), "--help");
    const names = (await values(`#${kind} option`)).filter((name) => help.includes(`- ${name}:`));
    assert.ok(names.length >= 7);
    const cases = [...names.map((name) => [name, "text"]), ...(await values(`#${kind}-format option`)).map((it) => [names[1], it])];
    for (const [name, format] of cases) {
      const wanted = sdtc(...command(name), "--format", format);
      await page.selectOption(`#${kind}`, name);
      await page.selectOption(`#${kind}-format`, format);
      await settle();
      const shown = (await page.isVisible(".stale")) ? "" : await copy("results");
      assert.equal(shown, (await wanted).replaceAll("sdd/textbook/", ""), `${name} as ${format}`);
    }
  }
});

test("the test programs print what they should, on both machines", () => {
  const ask = instantiate(new WebAssembly.Module(readFileSync(enginePath)));
  const [menus, folder] = [ask("menus", {}), `${root}tests/programs/`];
  const paths = readdirSync(folder, { recursive: true }).map((name) => folder + name);
  const read = (/** @type {string} */ path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
  const opened = ask("open", { files: paths.map((name) => ({ name, bytes: [] })) });
  assert.ok(!menus.failed && !opened.failed);
  const programs = opened.files.filter(({ name, language }) => language && existsSync(beside(name, ".out")));
  assert.equal(programs.length, paths.filter((path) => path.endsWith(".out")).length);
  for (const [index, { name, language }] of programs.entries()) {
    /** @type {TextFile[]} */
    const grammar = menus.languages.find((it) => it.name === language)?.grammar ?? [];
    for (const machine of ["gic", "vm"]) {
      const job = { grammar, program: { name, text: read(name) }, optimise: index % 2 === 0 };
      assert.deepEqual(ask("start", { job, machine, hasPageLimits: false }), {}, name);
      const input = read(beside(name, ".in")).match(/[^\n]*\n|[^\n]+/g) ?? [];
      let [printed, state] = ["", "running"];
      while (state === "running") {
        const progress = ask("advance", { goal: "end", input: input.splice(0).map((line) => line.replace("\n", "")), endsInput: true });
        assert.ok(!progress.failed);
        [printed, state] = [printed + progress.output, progress.state];
      }
      assert.equal(printed + (state === "failed" ? "[stops]\n" : ""), read(beside(name, ".out")), `${name} as .${machine}`);
    }
  }
});
