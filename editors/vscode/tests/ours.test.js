const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { contributes } = require("../package.json");
const { languageOf } = require("../src/ours.js");

/** @type {[string, string, string?][]} */
const FILES = [
  ["ours/grammar.y", '\uFEFF%use "parts/rules"\r\n%%\r\n', "sdtc-grammar"],
  ["ours/lexer.l", "%%\n", "sdtc-lex"],
  ["ours/parts/rules.y", "%%\nA : 'a' ;", "sdtc-grammar"],
  ["ours/helpers.y", "fn twice(n: int) -> int { 2 * n }", "sdtc-grammar"],
  ["ours/a.go", "func main() {}", "sdtc-minigo"],
  ["ours/bison.y", '%output "parser.c"\n%union { int n; }\n%%\ne : e { $$ = $1; } ;'],
  ["ours/bison.l", "%%\n[0-9]+ return NUM;"],
  ["rust/grammar.y", "%start E\n%%\nE -> u64 : 'N' { f() } ;\n%%\nfn f() -> u64 { 1 }"],
  ["rust/lexer.l", '%%\n[0-9]+ "N"'],
  ["go/a.go", "// Real.\npackage main\nfunc main() {}"],
  ["go/new.go", ""],
  ["module/go.mod", "module m"],
  ["module/inner/a.go", "func half() {}"],
];

test("only our own .y, .l and .go files are taken", (context) => {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "sdtc-"));
  context.after(() => fs.rmSync(root, { recursive: true }));
  for (const [name, text] of FILES) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  for (const [name, text, language] of FILES) {
    assert.equal(languageOf(path.join(root, name), text.replace("\uFEFF", "")), language, name);
  }
  const claimed = contributes.languages.flatMap(({ extensions }) => extensions ?? []);
  assert.deepEqual(claimed.filter((it) => [".y", ".l", ".go"].includes(it)), []);
});
