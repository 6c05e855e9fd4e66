// What the settings make of a document.

const path = require("node:path");
const vscode = require("vscode");

const GRAMMARS = ["sdtc-grammar", "sdtc-lex"];
const LISTINGS = ["sdtc-vm", "sdtc-gic"];

function settings() {
  const all = vscode.workspace.getConfiguration("sdtc");
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "";
  const [program, grammar] = [all.get("path", "") || "sdtc", all.get("grammar", "")];
  return {
    program: path.basename(program) === program ? program : path.resolve(folder, program),
    /** The flags for a program in the user's own language, and which files those are. */
    own: grammar ? { flags: ["--grammar", path.resolve(folder, grammar)], pattern: all.get("programs", "") } : undefined,
  };
}

/** @param {vscode.TextDocument} document */
function isInOwnLanguage(document) {
  const pattern = settings().own?.pattern;
  const isProgram = ![...GRAMMARS, ...LISTINGS].includes(document.languageId);
  return !!pattern && isProgram && vscode.languages.match({ pattern }, document) > 0;
}

/** @param {vscode.TextDocument} document */
const isOurs = (document) => document.languageId.startsWith("sdtc-") || isInOwnLanguage(document);

/** The flags that name its language, if it is a source. @param {vscode.TextDocument} document */
function languageFlags(document) {
  if (isInOwnLanguage(document)) return settings().own?.flags;
  const isSource = isOurs(document) && ![...GRAMMARS, ...LISTINGS].includes(document.languageId);
  return isSource ? ["--lang", document.languageId.slice("sdtc-".length)] : undefined;
}

module.exports = { GRAMMARS, settings, isInOwnLanguage, isOurs, languageFlags };
