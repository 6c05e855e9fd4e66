// What every pane has: Copy, Save and Enlarge.

import { all, byId, make, notify } from "./dom.js";

/** @param {string} name @param {BlobPart} contents */
export function download(name, contents) {
  // With no type, a browser leaves the name as it is.
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {string} text @param {HTMLElement} button */
export async function copy(text, button) {
  // A host without HTTPS has no `navigator.clipboard`.
  const oldWay = () => {
    const field = make("textarea", { value: text });
    button.after(field);
    field.select();
    const isCopied = document.execCommand("copy");
    field.remove();
    button.focus();
    return isCopied;
  };
  if (!(await (navigator.clipboard?.writeText(text).then(() => true, oldWay) ?? oldWay()))) {
    return notify("The browser does not let this page copy. Select the text, or save it.");
  }
  const label = (button.dataset.label ??= button.textContent ?? "");
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = label), 1200);
}

/** @param {string} id @param {() => TextFile | null} contents */
export function equip(id, contents) {
  const pane = byId(id);
  /** @param {string} label @param {(file: TextFile, button: HTMLElement) => void} act */
  const tool = (label, act) => {
    const button = make("button", {}, label);
    button.onclick = () => {
      const file = contents();
      return file ? act(file, button) : notify("There is nothing here to copy or save yet.");
    };
    return button;
  };
  const enlarge = make("button", { className: "enlarge" }, "Enlarge");
  enlarge.onclick = () => (enlarge.textContent = pane.classList.toggle("enlarged") ? "Shrink" : "Enlarge");
  const copier = tool("Copy", (file, button) => copy(file.text, button));
  const saver = tool("Save", (file) => download(file.name, file.text));
  pane.querySelector(".bar")?.append(make("span", { className: "tools" }, copier, saver, enlarge));
}

/** Shrinks any other pane that hides this one. @param {string} [id] */
export function uncover(id) {
  all(`.enlarged:not(#${id ?? "none"}) .enlarge`).forEach((button) => button.click());
}

/** @param {string} name */
export const stem = (name) => name.replace(/\.[^.]*$/, "");
/** @param {string} name */
export const extension = (name) => name.slice(stem(name).length + 1).toLowerCase();
