// "sdtc: Run" and "sdtc: Explore". Neither goes through a shell.

const { execFile } = require("node:child_process");
const path = require("node:path");
const vscode = require("vscode");
const { GRAMMARS, settings, isOurs, languageFlags } = require("./settings.js");

/** The document of a button, or else the active one, saved with the grammars that it may need. @param {unknown} uri */
async function saved(uri) {
  const document = uri instanceof vscode.Uri ? await vscode.workspace.openTextDocument(uri) : vscode.window.activeTextEditor?.document;
  if (document?.uri.scheme !== "file") {
    vscode.window.showErrorMessage("sdtc needs a file: open one, or save this one first.");
    return undefined;
  }
  const needed = vscode.workspace.textDocuments.filter(
    (other) => other.isDirty && !other.isUntitled && (other === document || isOurs(other)),
  );
  const results = await Promise.all(needed.map((other) => other.save()));
  return results.every(Boolean) ? document : undefined;
}

/** @param {unknown} uri */
async function run(uri) {
  const document = await saved(uri);
  if (!document) return;
  const file = document.fileName;
  const command = GRAMMARS.includes(document.languageId) ? ["grammar", "check"] : ["run"];
  const flags = [...command, file, ...(languageFlags(document) ?? [])];
  const execution = new vscode.ProcessExecution(settings().program, flags, { cwd: path.dirname(file) });
  const task = new vscode.Task({ type: "process" }, vscode.TaskScope.Workspace, path.basename(file), "sdtc", execution);
  // The program may read its input from there.
  task.presentationOptions = { focus: true, clear: true };
  await vscode.tasks.executeTask(task);
}

/** @param {unknown} uri */
async function explore(uri) {
  const document = await saved(uri);
  if (!document) return;
  const flags = ["explore", document.fileName, "-o", "-", "--message-format", "short", ...(languageFlags(document) ?? [])];
  execFile(settings().program, flags, { maxBuffer: 1 << 28 }, (error, page, messages) => {
    // A source with errors has a page too.
    if (!page) return void vscode.window.showErrorMessage(messages || `sdtc: ${error?.message}`);
    const title = `Explore ${path.basename(document.fileName)}`;
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] };
    vscode.window.createWebviewPanel("sdtc.explorer", title, vscode.ViewColumn.Beside, options).webview.html = page;
  });
}

module.exports = { run, explore };
