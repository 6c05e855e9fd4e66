// The editors of the program and of the grammar's files. They hold the work that is open.

import { byId, control, notify } from "./dom.js";
import { Editor } from "./editor.js";
import { equip, extension, uncover } from "./panes.js";
import { isFileName } from "./works.js";

/** It tells of an "edit", and of the "cursor" in the program. */
export const events = new EventTarget();
/** @type {Work} */
export let work;

/** The grammar's file that is in view. */
let shownName = "";
/** Those that were in view before, so that each keeps its cursor and its undo history. */
const setAside = new Map();
/** @type {Message[]} */
let found = [];

/** @param {Partial<Work>} parts */
function edit(parts) {
  work = { ...work, ...parts };
  events.dispatchEvent(new Event("edit"));
}

/** @param {string} id */
const body = (id) => /** @type {Element} */ (byId(id).lastElementChild);
export const programEditor = new Editor(body("program"), "Program", {
  onEdit: (text) => edit({ program: { ...work.program, text } }),
  onCursor: () => events.dispatchEvent(new Event("cursor")),
});
const grammarEditor = new Editor(body("grammar"), "Grammar", {
  onEdit: (text) => edit({ grammar: work.grammar.map((file) => (file.name === shownName ? { ...file, text } : file)) }),
});

const shownFile = () => work.grammar.find((file) => file.name === shownName) ?? null;
equip("program", () => work.program);
equip("grammar", shownFile);

/** @param {string} name */
function showFile(name) {
  if (shownFile()) setAside.set(shownName, grammarEditor.view.state);
  shownName = name;
  if (setAside.has(name)) grammarEditor.view.setState(setAside.get(name));
  else grammarEditor.open(shownFile()?.text ?? "", extension(name));
  grammarEditor.view.dispatch({ scrollIntoView: true });
  grammarEditor.underline(found.filter(({ file }) => file === name));
  control("files").replaceChildren(...work.grammar.map((file) => new Option(file.name)));
  control("files").value = name;
  control("remove-file").disabled = name === work.grammar[0]?.name;
}

/** @param {Work} opened */
export function open(opened) {
  [work, shownName, found] = [opened, "", []];
  const isCode = work.grammar.length === 0;
  setAside.clear();
  uncover();
  byId("program-name").textContent = work.program.name;
  byId("grammar").hidden = isCode;
  programEditor.open(work.program.text, isCode ? extension(work.program.name) : "");
  showFile(work.grammar[0]?.name ?? "");
}

/** @param {Message[]} messages */
export function underline(messages) {
  found = messages;
  programEditor.underline(found.filter(({ file }) => file === work.program.name));
  grammarEditor.underline(found.filter(({ file }) => file === shownName));
}

/** @param {string} name */
export const hasFile = (name) => [work.program, ...work.grammar].some((file) => file.name === name);

/** @param {Place} place */
export function goTo(place) {
  const isInProgram = place.file === work.program.name;
  uncover(isInProgram ? "program" : "grammar");
  if (!isInProgram) showFile(place.file);
  (isInProgram ? programEditor : grammarEditor).select(place);
}

control("files").onchange = () => showFile(control("files").value);

control("add-file").onclick = () => {
  const name = prompt("The name of the new file, such as types.y")?.trim();
  if (!name) return;
  if (hasFile(name)) return notify(`There is a file ${name} already.`);
  if (!isFileName(name)) return notify(`${name} cannot be the name of a file.`);
  edit({ grammar: [...work.grammar, { name, text: "" }] });
  showFile(name);
  grammarEditor.view.focus();
};

control("remove-file").onclick = () => {
  if (!confirm(`Remove ${shownName} and its text?`)) return;
  setAside.delete(shownName);
  edit({ grammar: work.grammar.filter((file) => file.name !== shownName) });
  showFile(work.grammar[0].name);
  control("files").focus();
};
