// Opening the user's files, importing another tool's grammar, and saving a whole work.

import { strToU8, unzipSync, zipSync } from "fflate";
import { byId, control, dialog, make, notify } from "./dom.js";
import { ask } from "./engine.js";
import { showMessages } from "./messages.js";
import { download, extension, stem } from "./panes.js";
import * as shelf from "./shelf.js";
import * as sources from "./sources.js";
import { baseOf, grammars, restore } from "./works.js";

const MOST_BYTES = 4 << 20;
const CODE = ["gic", "vm"];
const NO_PROGRAM = { name: "input.txt", text: "" };

/** @param {TextFile} file */
const isOfGrammar = ({ name }) => ["y", "l"].includes(extension(name));

/** Decodes them as `sdtc` does. An archive stands for what is in it. @param {File[]} chosen */
async function read(chosen) {
  let total = 0;
  /** @param {number} size */
  const count = (size) => {
    if ((total += size) > MOST_BYTES) throw new Error(`they hold more than ${MOST_BYTES >> 20} MiB`);
    return true;
  };
  /** @type {[string, Uint8Array][]} */
  const entries = [];
  for (const file of chosen) {
    count(file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (extension(file.name) !== "zip") entries.push([file.name, bytes]);
    else entries.push(...Object.entries(unzipSync(bytes, { filter: (it) => !/\/$|(^|\/)\./.test(it.name) && count(it.originalSize) })));
  }
  if (entries.length === 0) throw new Error("the archive is empty");
  const answer = await ask("open", { files: entries.map(([name, bytes]) => ({ name, bytes: [...bytes] })) });
  if (answer.failed) throw new Error(String(answer.reason));
  const flawed = answer.files.find(({ flaw }) => flaw);
  if (flawed) throw new Error(`${flawed.name}: ${flawed.flaw}`);
  return answer.files;
}

/** The root is a `.y` that no other uses. @param {TextFile[]} files @returns {TextFile[]} */
function rootFirst(files) {
  const isUsed = (/** @type {string} */ name) => files.some(({ text }) => text.includes(`"${name.split("/").at(-1)}"`));
  const modules = files.filter(({ name }) => extension(name) === "y");
  const root = modules.find(({ name }) => /(^|\/)grammar\.y$/i.test(name)) ?? modules.find(({ name }) => !isUsed(name));
  if (!root) throw new Error("choose the grammar's .y files together with its lex file");
  return [root, ...files.filter((file) => file !== root)];
}

/** A program that comes alone keeps the open grammar, unless its extension is another language's. @param {Opened} program */
function grammarFor({ name, language }) {
  const { base, grammar } = sources.work;
  if (CODE.includes(extension(name))) return { base: "", grammar: [] };
  const hasSameEnding = extension(name) === extension(sources.work.program.name);
  if (language && language !== base && !hasSameEnding) return { base: language, grammar: grammars.get(language) };
  if (grammar.length === 0) throw new Error(`the language of ${name} is not known. Choose an example in it first`);
  return { base, grammar };
}

/** @param {Opened[]} files */
async function open(files) {
  const isForeign = files.some((file) => file.isForeign);
  /** @param {Opened} file */
  const isPart = (file) => isOfGrammar(file) || file.isForeign || (isForeign && extension(file.name) === "py");
  const [parts, programs] = [files.filter(isPart), files.filter((file) => !isPart(file))];
  if (isForeign) return importFiles(parts, programs[0]);
  const own = parts.length > 0 ? { base: baseOf(parts), grammar: rootFirst(parts) } : null;
  // All are checked before any is added.
  const works = programs.map((program) => restore({ title: program.name, program, ...(own ?? grammarFor(program)) }));
  if (own && works.length === 0) works.push(restore({ title: own.grammar[0].name, program: NO_PROGRAM, ...own }));
  works.reverse().forEach(shelf.add);
  if (works.length > 1) notify(`The ${works.length} programs are in the menu, under Your work.`);
}

/** @param {TextFile[]} files @param {TextFile} program */
async function importFiles(files, program = NO_PROGRAM) {
  const answer = await ask("import", { files });
  const messages = showMessages(answer, false);
  if (answer.failed) {
    return dialog("importing").open ? byId("import-faults").replaceChildren(...messages) : notify("Nothing was imported.", ...messages);
  }
  dialog("importing").close();
  notify(make("p", {}, "Imported. Type a program, and Dumps shows its tree. The grammar has no equations yet."), ...messages);
  shelf.add(restore({ title: `${files[0].name}, imported`, base: "", grammar: answer.grammar, program }));
}

/** @param {File[]} chosen @param {(files: Opened[]) => Promise<void>} use */
async function take(chosen, use) {
  if (chosen.length === 0) return;
  try {
    notify();
    await use(await read(chosen));
  } catch (error) {
    dialog("importing").close();
    notify(`Nothing was opened: ${/** @type {Error} */ (error).message}.`);
  }
}

/** @param {(files: Opened[]) => Promise<void>} use */
function choose(use) {
  const chooser = control("chooser");
  chooser.value = "";
  chooser.onchange = () => take([...(chooser.files ?? [])], use);
  chooser.click();
}

control("open").onclick = () => choose(open);
control("import-files").onclick = () => choose(importFiles);

control("import").onclick = () => {
  byId("import-faults").replaceChildren();
  dialog("importing").showModal();
};

control("import-text").onclick = () => {
  const [grammar, lexer] = [control("foreign-grammar").value, control("foreign-lexer").value];
  importFiles([{ name: "pasted grammar", text: grammar }, ...(lexer.trim() ? [{ name: "pasted lexer", text: lexer }] : [])]);
};

control("save-all").onclick = () => {
  const { program, grammar } = sources.work;
  const files = [...grammar, program].map(({ name, text }) => [name, strToU8(text)]);
  download(`${stem(program.name)}.zip`, new Uint8Array(zipSync(Object.fromEntries(files))));
};

// Else the browser would leave the page for a dropped file, or an editor would take its text in.
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener(
  "drop",
  (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    take([...event.dataTransfer.files], dialog("importing").open ? importFiles : open);
  },
  { capture: true },
);
