// Errors and warnings as elements, whose places lead to the editors.

import { make } from "./dom.js";
import { goTo, hasFile } from "./sources.js";

/** What is between backticks is code. @param {string} text */
const prose = (text) => text.split(/`(.+?)`/).map((part, index) => (index % 2 ? make("code", {}, part) : part));

/** A place in a file that the page does not show is quoted. @param {Place} place @param {boolean} leads @param {Node[]} label */
function placed(place, leads, ...label) {
  const where = `${place.file}:${place.line}:${place.column}`;
  const said = [" ", ...label, ...prose(place.text)];
  return leads && hasFile(place.file)
    ? [make("button", { onclick: () => goTo(place) }, where), ...said]
    : [where, ...said, make("div", {}, make("code", {}, place.quoted))];
}

/** @param {Message} message @param {{ leads?: boolean, isPlain?: boolean }} options */
export function showMessage(message, { leads = true, isPlain = false } = {}) {
  const severity = isPlain ? [] : [make("b", { className: message.severity }, `${message.severity}: `)];
  const notes = message.notes.map((note) => make("div", {}, ...placed(note, leads)));
  const help = message.help ? [make("div", {}, "help: ", ...prose(message.help))] : [];
  return make("div", { className: "message" }, ...placed(message, leads, ...severity), ...notes, ...help);
}

/** `leads` is false for files other than those that are open. @param {{ reason?: string | null, messages: Message[] }} answer */
export function showMessages({ reason, messages }, leads = true) {
  const why = reason ? [make("div", { className: "message" }, ...prose(reason[0].toUpperCase() + reason.slice(1)))] : [];
  return [...why, ...messages.map((message) => showMessage(message, { leads }))];
}
