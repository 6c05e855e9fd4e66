// The colours, as VS Code's own tokenizer gives them.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes } = require("../package.json");

require("../colours/build.js");
const read = (/** @type {string} */ file) => fs.readFileSync(path.join(__dirname, "..", file), "utf8");
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => JSON.parse(read(contributes.grammars.find((it) => it.scopeName === scope)?.path ?? "")),
});

/** Each piece of the text with its innermost scope, and how many regions are open at the end. @param {string} language @param {string} text */
async function coloured(language, text) {
  const grammar = await registry.loadGrammar(`source.sdtc-${language}`);
  assert(grammar);
  let state = textmate.INITIAL;
  const pieces = text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((it) => `${line.slice(it.startIndex, it.endIndex).trim()} ${it.scopes.at(-1)}`);
  });
  return { pieces, open: state.depth - 1 };
}

/** A language, a text, and pieces that it has, each with the start of its scope. @type {[string, string, string[]][]} */
const SAMPLES = [
  [
    "grammar",
    "%output code as ewvm\n%syn val: [int] for T' E %copy\nfn f(x: text) { x % y }",
    ["as keyword", "ewvm support", "val variable.other.property", "int support.type", "T' entity.name.type", "%copy keyword", "f entity.name.function", "y variable"],
  ],
  [
    "grammar",
    "%%\nT' → '*' F T'1 { T'.in = f\"{$2.text} }}\" ++ `goto {L}`; } | ε\nL ::= E'+'T X ** ',' // end",
    ["T' entity.name.function", "→ keyword", "'*' string", "T'1 variable", "in variable.other.property", "$2 variable.language", "}} constant", "goto string", "ε keyword", "::= keyword", "'+' string", "',' string", "// end comment"],
  ],
  [
    "lex",
    '%indent NL IN OUT\nDIGIT [0-9]\n%%\n// words\n//.* ;\n{DIGIT}+(?!\\.) "NUM"\n<S>" <-S>"END"\n<<EOF>> "NL"',
    ["%indent keyword", "DIGIT variable", "// words comment", "//. string.regexp", "{DIGIT} variable", "(?! keyword", '"NUM" entity', "<S> entity.name.tag", "<-S> entity.name.tag", "<<EOF>> constant"],
  ],
  ["vm", 'add: PUSHS "a\\" WriteS jz add // no', ["add entity", "PUSHS keyword", "WriteS support", "jz keyword.control", "// no comment"]],
  ["gic", "L0:\nif False t goto L0\nint x", ["L0 entity", "False keyword", "int storage"]],
  ["convcc", "def f(int n) { /* a\nb */ print 2.5; }", ["def storage", "f entity", "b comment", "2.5 constant"]],
  ["pascal", "BEGIN { a } WriteLn('it''s {', 1..2) (* b *) end", ["BEGIN keyword", "a comment", "'it''s {' string", "2 constant", "end keyword"]],
  [
    "fortran",
    "C A note\nCALL F(1.D0)\nCOUNT = 1\n   10 IF (1.EQ.N) GO TO 20 ! why",
    ["C A note comment", "CALL keyword", "1.D0 constant", "COUNT = source", "10 entity.name.tag", ".EQ. keyword", "GO TO keyword", "! why comment"],
  ],
  ["minigo", 'func main() { s := "a\\"" ; return True }', ["func storage", '\\" constant', "return keyword", "True constant"]],
  ["enquanto", "Enquanto (1) { ESCREVER x }", ["Enquanto keyword", "ESCREVER support"]],
  ["bobw", '# a # write f"{1}"', ["# a # comment", "write support", "1 constant"]],
];

for (const [language, text, wanted] of SAMPLES) {
  test(`${language}: ${text.split("\n")[0]}`, async () => {
    const { pieces } = await coloured(language, text);
    for (const piece of wanted) {
      assert(pieces.some((it) => it.startsWith(piece)), `${piece} is not among\n${pieces.join("\n")}`);
    }
  });
}

test("nothing is left open at the end of the project's own files", async () => {
  /** @type {Record<string, string>} */
  const languages = { ".y": "grammar", ".l": "lex", ".go": "minigo" };
  contributes.languages.forEach(({ id, extensions }) => extensions?.forEach((it) => (languages[it] = id.slice(5))));
  let count = 0;
  for (const folder of ["../../sdd", "../../examples"]) {
    for (const name of fs.readdirSync(path.join(__dirname, "..", folder), { recursive: true, encoding: "utf8" })) {
      const language = languages[path.extname(name)];
      if (!language) continue;
      const text = read(`${folder}/${name}`);
      // The rules after `%%` are one region.
      assert.equal((await coloured(language, text)).open, Number(/^%%/m.test(text)), name);
      count += 1;
    }
  }
  assert(count > 50);
});
