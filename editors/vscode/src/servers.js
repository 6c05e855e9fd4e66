// The language servers: one for all that is built in, and one for the programs of `sdtc.grammar`.

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { contributes } = require("../package.json");
const { GRAMMARS, settings, isInOwnLanguage } = require("./settings.js");

/** @typedef {import("vscode-languageclient").TextDocumentFilter} Filter */

/** @type {LanguageClient[]} */
let clients = [];

/**
 * @param {string[]} flags
 * @param {Filter[]} documentSelector
 * @param {(document: vscode.TextDocument) => boolean} speaksOf Whether it is this server that has the say on a document.
 * @param {vscode.FileSystemWatcher} fileEvents
 */
function client(flags, documentSelector, speaksOf, fileEvents) {
  /** @type {<Rest extends unknown[], Result>(document: vscode.TextDocument, ...rest: [...Rest, (document: vscode.TextDocument, ...rest: Rest) => Result]) => Result | undefined} */
  const onlyOwn = (document, ...rest) =>
    speaksOf(document) ? /** @type {Function} */ (rest.pop())(document, ...rest) : undefined;
  const server = { command: settings().program, args: ["lsp", ...flags] };
  return new LanguageClient("sdtc", "sdtc", server, {
    documentSelector,
    synchronize: { fileEvents },
    middleware: {
      provideHover: onlyOwn,
      provideDefinition: onlyOwn,
      provideCompletionItem: onlyOwn,
      handleDiagnostics(uri, found, next) {
        const document = vscode.workspace.textDocuments.find((open) => `${open.uri}` === `${uri}`);
        next(uri, document && speaksOf(document) ? found : []);
      },
    },
  });
}

/** @param {vscode.FileSystemWatcher} grammarFiles */
async function start(grammarFiles) {
  const { program, own } = settings();
  try {
    await promisify(execFile)(program, ["--version"]);
  } catch {
    const message = `Cannot run \`${program}\`. Install sdtc, or say where it is in the setting sdtc.path.`;
    vscode.window.showErrorMessage(message, "Open the setting").then((chosen) => {
      if (chosen) vscode.commands.executeCommand("workbench.action.openSettings", "sdtc.path");
    });
    return;
  }
  const filters = (/** @type {string[]} */ ids) =>
    ids.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  const all = contributes.languages.map(({ id }) => id);
  clients = [client([], filters(all), (document) => !isInOwnLanguage(document), grammarFiles)];
  if (own?.pattern) {
    // It follows the grammars too, for the text that is not saved yet.
    const selector = [...filters(GRAMMARS), { pattern: own.pattern, scheme: "file" }];
    clients.push(client(own.flags, selector, isInOwnLanguage, grammarFiles));
  }
  await Promise.allSettled(clients.map((one) => one.start()));
}

async function stop() {
  await Promise.allSettled(clients.splice(0).map((one) => one.dispose()));
}

module.exports = { start, stop };
