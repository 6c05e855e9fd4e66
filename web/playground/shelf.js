// The menu of examples and of the user's own work. Whatever is opened gets a place of its own, and replaces nothing.

import { control, make, notify } from "./dom.js";
import * as sources from "./sources.js";
import { PREFIX, forget, keys, load, store } from "./storage.js";
import { examples, isSame, restore, shorten, workOf } from "./works.js";

/** It tells when another work is "open". */
export const events = new EventTarget();

const OWN = "own/";
let openId = "";

/** @param {string} id */
const keyOf = (id) => `work:${id}`;
const ownIds = () => keys().flatMap((key) => (key.startsWith(keyOf(OWN)) ? [key.slice(keyOf("").length)] : []));
const newId = () => `${OWN}${Date.now()}-${Math.random().toString(36).slice(2)}`;
export const openExample = () => examples.find(({ id }) => id === openId);

function showMenu() {
  const stored = new Set(keys());
  /** @type {Map<string, HTMLOptionElement[]>} */
  const groups = new Map([["Your work", ownIds().map((id) => new Option(load(keyOf(id))?.title, id))]]);
  for (const { id, group, title } of examples) {
    groups.set(group, [...(groups.get(group) ?? []), new Option(stored.has(keyOf(id)) ? `${title} (edited)` : title, id)]);
  }
  const filled = [...groups].filter(([, options]) => options.length > 0);
  control("works").replaceChildren(...filled.map(([label, options]) => make("optgroup", { label }, ...options)));
  control("works").value = openId;
  Object.assign(control("discard"), {
    textContent: openExample() ? "Reset" : "Delete",
    title: openExample() ? "Undo all edits of this example" : "Delete this work from the browser",
    disabled: !stored.has(keyOf(openId)),
  });
}

/** @param {string} id */
function open(id) {
  const [stored, example] = [load(keyOf(id)), examples.find((it) => it.id === id)];
  if (!stored && !example) return open(examples[0].id);
  try {
    sources.open(example && !stored ? workOf(example) : restore(stored));
  } catch (error) {
    notify(`A saved work cannot be opened: ${/** @type {Error} */ (error).message}. It stays under Your work.`);
    if (example) {
      store(keyOf(newId()), stored);
      forget(keyOf(id));
    }
    return open(example?.id ?? examples[0].id);
  }
  openId = id;
  store("open", id);
  // Each window comes back to its own work.
  history.replaceState(id, "");
  showMenu();
  events.dispatchEvent(new Event("open"));
}

export const openLast = () => open(history.state ?? load("open"));

/** @param {Work} work */
export function add(work) {
  const stored = new Map(ownIds().map((id) => [id, load(keyOf(id))]));
  const titles = new Set([...stored.values()].map((it) => it?.title));
  for (let [number, title] = [2, work.title]; ; title = `${work.title} (${number++})`) {
    const short = shorten({ ...work, title });
    const twin = [...stored].find(([, it]) => JSON.stringify(it) === JSON.stringify(short));
    if (twin) return open(twin[0]);
    if (titles.has(title)) continue;
    const id = newId();
    store(keyOf(id), short);
    return open(id);
  }
}

sources.events.addEventListener("edit", () => {
  const example = openExample();
  const isAsShipped = example !== undefined && isSame(sources.work, workOf(example));
  if (isAsShipped) forget(keyOf(openId));
  else store(keyOf(openId), shorten(sources.work));
  if (control("discard").disabled !== isAsShipped) showMenu();
});

control("works").onchange = () => {
  notify();
  open(control("works").value);
};

control("discard").onclick = () => {
  if (!confirm(`${control("discard").title}? That cannot be undone.`)) return;
  forget(keyOf(openId));
  open(openId);
  control("works").focus();
};

// Another window has changed something.
addEventListener("storage", ({ key }) => {
  if (key === PREFIX + keyOf(openId)) open(openId);
  else if (key?.startsWith(PREFIX + keyOf(""))) showMenu();
});
