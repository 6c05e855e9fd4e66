// What survives a reload. Each work has a key of its own, so two windows do not undo each other's.

import { notify } from "./dom.js";

export const PREFIX = "sdtc:";

/** What the browser has refused to keep. @type {Map<string, string>} */
const unsaved = new Map();
let hasWarned = false;

/** A browser can forbid storage altogether. @template T @param {() => T} use */
function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @param {string} key @returns {any} */
export const load = (key) => attempt(() => JSON.parse(unsaved.get(key) ?? localStorage.getItem(PREFIX + key) ?? ""));

/** @param {string} key @param {unknown} value */
export function store(key, value) {
  const text = JSON.stringify(value);
  unsaved.set(key, text);
  attempt(() => {
    localStorage.setItem(PREFIX + key, text);
    unsaved.delete(key);
  });
  if (hasUnsavedWork() && !hasWarned) notify("The browser's storage is full or turned off, so a reload would lose this work. Use Save all.");
  hasWarned = hasUnsavedWork();
}

/** @param {string} key */
export function forget(key) {
  unsaved.delete(key);
  attempt(() => localStorage.removeItem(PREFIX + key));
}

export function keys() {
  const stored = attempt(() => Object.keys(localStorage)) ?? [];
  const own = stored.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  return [...new Set([...own, ...unsaved.keys()])].sort();
}

const hasUnsavedWork = () => [...unsaved.keys()].some((key) => key.startsWith("work:"));
addEventListener("beforeunload", (event) => hasUnsavedWork() && event.preventDefault());
