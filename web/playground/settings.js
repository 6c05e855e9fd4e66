// The choices that a reload and a link keep.

import { all, byId } from "./dom.js";
import { load, store } from "./storage.js";

/** @param {HTMLInputElement} field */
const property = (field) => (field.type === "checkbox" ? "checked" : "value");

/** @returns {Settings} */
export function currentSettings() {
  const kept = all("[data-kept]").map((field) => [field.id, field[property(field)]]);
  return { tab: all("#tabs :checked")[0].value, ...Object.fromEntries(kept) };
}

/** What it does not know, it leaves as it is. @param {Settings | undefined} settings */
export function applySettings(settings) {
  for (const field of all("[data-kept]")) {
    const value = settings?.[field.id];
    const isOffered = field.tagName !== "SELECT" || all(`#${field.id} option`).some((option) => option.value === value);
    if (typeof value !== typeof field[property(field)] || value === field[property(field)] || !isOffered) continue;
    Object.assign(field, { [property(field)]: value });
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
  all("#tabs input").find((tab) => tab.value === settings?.tab)?.click();
}

byId("results").addEventListener("input", () => store("settings", currentSettings()));

const root = document.documentElement;
root.dataset.theme = load("theme") ?? "";
byId("theme").onclick = () => {
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  store("theme", (root.dataset.theme = isDark ? "light" : "dark"));
};
