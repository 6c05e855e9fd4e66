const vscode = require("vscode");
const commands = require("./commands.js");
const { languageOf } = require("./ours.js");
const servers = require("./servers.js");
const { isOurs, languageFlags, settings } = require("./settings.js");

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const { workspace, window } = vscode;
  const grammarFiles = workspace.createFileSystemWatcher("**/*.{y,l,Y,L}");

  /** No server runs until a file needs one. Starts and stops take turns. @type {Promise<void> | undefined} */
  let serving;
  function refresh() {
    if (workspace.isTrusted && workspace.textDocuments.some(isOurs)) serving ??= servers.start(grammarFiles);
    const document = window.activeTextEditor?.document;
    const canRun = document && isOurs(document) && document.languageId !== "sdtc-lex";
    vscode.commands.executeCommand("setContext", "sdtc.canRun", !!canRun);
    vscode.commands.executeCommand("setContext", "sdtc.canExplore", !!(document && languageFlags(document)));
  }

  /** Each is taken once, so that the user can give it back. @type {WeakSet<vscode.TextDocument>} */
  const taken = new WeakSet();
  function consider(/** @type {vscode.TextDocument} */ document) {
    const isFree = document.uri.scheme === "file" && !taken.has(document) && !isOurs(document);
    const language = isFree && /\.(y|l|go)$/i.test(document.fileName) && languageOf(document.fileName, document.getText());
    if (language) {
      taken.add(document);
      vscode.languages.setTextDocumentLanguage(document, language);
    }
    refresh();
  }

  let current = JSON.stringify(settings());
  context.subscriptions.push(
    grammarFiles,
    vscode.commands.registerCommand("sdtc.run", commands.run),
    vscode.commands.registerCommand("sdtc.explore", commands.explore),
    workspace.onDidOpenTextDocument(consider),
    // A grammar that is saved can make its lex file and its modules ours.
    workspace.onDidSaveTextDocument(() => workspace.textDocuments.forEach(consider)),
    workspace.onDidGrantWorkspaceTrust(refresh),
    window.onDidChangeActiveTextEditor(refresh),
    workspace.onDidChangeConfiguration(() => {
      if (current === JSON.stringify(settings())) return;
      current = JSON.stringify(settings());
      serving = serving?.then(servers.stop).then(() => servers.start(grammarFiles));
      refresh();
    }),
  );
  workspace.textDocuments.forEach(consider);
}

module.exports = { activate, deactivate: servers.stop };
