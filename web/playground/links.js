// A work in the fragment of a link, which a browser sends to no one.

import { gunzipSync, gzipSync, strFromU8, strToU8 } from "fflate";
import { control, dialog, notify } from "./dom.js";
import { fromBase64 } from "./packed.js";
import { copy } from "./panes.js";
import { applySettings, currentSettings } from "./settings.js";
import * as shelf from "./shelf.js";
import * as sources from "./sources.js";
import { restore, shorten } from "./works.js";

const MARK = "#work=";
/** Firefox takes no address of more than a million characters. */
const MOST_CHARACTERS = 500_000;
const MOST_BYTES = 4 << 20;

const address = () => location.href.split("#")[0];

/** @param {string} link */
function decode(link) {
  if (link.length > MOST_CHARACTERS) throw new Error("it is too long");
  try {
    const bytes = fromBase64(link.slice(link.indexOf(MARK) + MARK.length).replaceAll("-", "+").replaceAll("_", "/"));
    return JSON.parse(strFromU8(gunzipSync(bytes, { out: new Uint8Array(MOST_BYTES) })));
  } catch (cause) {
    throw new Error("it is cut short or damaged", { cause });
  }
}

/** @param {string} link */
function openLink(link) {
  try {
    const { work, settings } = decode(link) ?? {};
    const restored = restore(work);
    notify();
    shelf.add({ ...restored, title: restored.title.replace(/(, from a link)?$/, ", from a link") });
    applySettings(settings);
  } catch (error) {
    notify(`The link cannot be opened: ${/** @type {Error} */ (error).message}.`);
  }
}

/** The fragment is then dropped, so that a reload shows the later edits. */
export function openFragment() {
  const { hash } = location;
  if (!hash.startsWith(MARK)) return;
  history.replaceState(history.state, "", address());
  openLink(hash);
}

addEventListener("hashchange", openFragment);

control("share").onclick = () => {
  const bytes = strToU8(JSON.stringify({ work: shorten(sources.work), settings: currentSettings() }));
  const encoded = btoa(strFromU8(gzipSync(bytes, { mtime: 0 }), true));
  const link = address() + MARK + encoded.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (link.length > MOST_CHARACTERS || bytes.length > MOST_BYTES) return notify("This work is too large for a link. Use Save all.");
  [control("link").value, control("foreign-link").value] = [link, ""];
  dialog("sharing").showModal();
  control("link").select();
};

control("copy-link").onclick = () => copy(control("link").value, control("copy-link"));

// Only a whole link is pasted, where typing would open each of its beginnings.
control("foreign-link").onchange = control("foreign-link").onpaste = (/** @type {Event} */ event) => {
  const link = event instanceof ClipboardEvent ? event.clipboardData?.getData("text") : control("foreign-link").value;
  event.preventDefault();
  dialog("sharing").close();
  if (link) openLink(link.trim());
};
