// Colours for grammars, lex files and listings, by the TextMate grammars of the VS Code extension.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { Tag } from "@lezer/highlight";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import languages from "../../editors/vscode/colours/languages.js";
import notation from "../../editors/vscode/colours/notation.js";
import { packed, unpack } from "./packed.js";

/** A longer line stays plain, since the patterns run on the page's own thread. */
const LONGEST_LINE = 500;
const INKS = ["comment", "keyword", "storage", "string", "constant", "entity", "support"];
const BY_EXTENSION = { y: notation.grammar, l: notation.lex, gic: languages.gic, vm: languages.vm };

const tokenTable = Object.fromEntries(INKS.map((ink) => [ink, Tag.define()]));
const style = syntaxHighlighting(HighlightStyle.define(INKS.map((ink) => ({ tag: tokenTable[ink], class: `ink-${ink}` }))));

await oniguruma.loadWASM(await unpack(packed.oniguruma));
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => null });

/** @param {string[]} scopes */
function inkOf(scopes) {
  const innermost = scopes.at(-1) ?? "";
  return innermost.endsWith(".property") ? "support" : (INKS.find((ink) => innermost.startsWith(ink)) ?? null);
}

/** @param {[string, (typeof BY_EXTENSION)["y"]]} entry */
async function load([scopeName, { comments, ...rules }]) {
  const grammar = await registry.addGrammar(/** @type {any} */ ({ scopeName, ...rules }));
  const language = StreamLanguage.define({
    tokenTable,
    languageData: { commentTokens: { line: comments.lineComment } },
    startState: () => ({ ruleStack: textmate.INITIAL, tokens: /** @type {textmate.IToken[]} */ ([]) }),
    token(stream, state) {
      if (stream.sol()) {
        Object.assign(state, grammar.tokenizeLine(stream.string.length > LONGEST_LINE ? "" : stream.string, state.ruleStack));
      }
      const token = stream.string.length > LONGEST_LINE ? undefined : state.tokens.find((it) => it.endIndex > stream.pos);
      stream.pos = Math.min(token?.endIndex ?? Infinity, stream.string.length);
      return inkOf(token?.scopes ?? []);
    },
  });
  return /** @type {const} */ ([scopeName, [language, style]]);
}

/** By a file's extension. */
export const colours = new Map(await Promise.all(Object.entries(BY_EXTENSION).map(load)));
