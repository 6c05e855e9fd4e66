// The tabs beside the editors: the code, the explorer, the dumps and the views of the grammar.

import { all, byId, control, counted, make } from "./dom.js";
import { Editor } from "./editor.js";
import { ask, failure, menus } from "./engine.js";
import { showMessage, showMessages } from "./messages.js";
import { equip, extension, stem } from "./panes.js";
import * as sources from "./sources.js";

/** The milliseconds that typing must pause for, before a dump, a view or the explorer is made again. */
const PAUSE = 200;
/** @type {Record<string, string>} */
const EXTENSIONS = { text: "txt", markdown: "md", latex: "tex" };

/** @type {Outcome | null} */
let outcome = null;
/** What is in view, unless that is out of date. @type {(TextFile & Listing) | null} */
let shown = null;
/** What the editor holds a version of. */
let subject = "";
/** Until it is, the open work shows the code that its language is meant for. */
let isTabSettled = false;
/** Counts the calls of `render`, of which only the last may show anything. */
let turn = 0;
/** @typedef {{ machine: string, line: number | null }} Instruction */
/** The next one of a run. @type {Instruction | null} */
let next = null;

const tab = () => all("#tabs :checked")[0].value;
const editor = new Editor(byId("result-text"), "Result", {
  onCursor(line) {
    const source = shown?.lines?.[line - 1];
    sources.programEditor.mark("linked", [source], true);
    editor.mark("linked", linesOf(source), false);
  },
});
equip("results", () => shown);

/** @param {number | null | undefined} source */
const linesOf = (source) => shown?.lines?.flatMap((own, index) => (own && own === source ? [index + 1] : [])) ?? [];

function followCursor() {
  const line = sources.programEditor.view.hasFocus ? sources.programEditor.cursorLine() : null;
  const lines = linesOf(line);
  sources.programEditor.mark("linked", lines.length > 0 ? [line] : [], false);
  editor.mark("linked", lines, true);
}

/** @param {string} id @param {Choice[]} choices @param {string} first */
function fill(id, choices, first) {
  control(id).append(...choices.map(({ name, about }) => make("option", { value: name, title: about }, name)));
  control(id).value = first;
}

/** @param {string} id @param {Choice[]} choices */
function chosen(id, choices) {
  const choice = choices.find(({ name }) => name === control(id).value) ?? choices[0];
  byId(`${id}-about`).textContent = choice.about.replace(/\s+/g, " ");
  return choice;
}

/** The name of the file that the tab shows, and a way to get it. @param {Outcome} outcome @param {() => boolean} isOvertaken */
function plan({ job, translated }, isOvertaken) {
  /** @param {string} name @param {() => Promise<Answer<{ text: string }>>} make */
  const slowly = (name, make) => ({ name, make, isSlow: true });
  /** @param {string} base @param {string} what @param {string} format */
  const named = (base, what, format) => `${stem(base)}-${what}.${EXTENSIONS[format] ?? format}`;
  if (tab() === "explorer") return slowly(`${stem(job.program.name)}.html`, () => ask("explore", { job }, isOvertaken));
  if (tab() === "view") {
    const [{ name }, format] = [chosen("view", menus.views), control("view-format").value];
    const request = { grammar: job.grammar, name, format, from: control("from").value.split(/[\s,]+/).filter(Boolean) };
    return slowly(named(job.grammar[0].name, name, format), () => ask("view", request, isOvertaken));
  }
  if (tab() === "dump") {
    const [{ name, folds = false }, format] = [chosen("dump", menus.dumps), control("dump-format").value];
    const range = control("lines").value.match(/^\s*(?:(\d{1,9})(?:\s*-\s*(\d{1,9}))?)?\s*$/);
    const lines = range?.[1] ? [Number(range[1]), Number(range[2] ?? range[1])] : null;
    const request = { job, name, format, lines, folds: folds && control("fold").checked };
    control("fold").disabled = !folds;
    return slowly(named(job.program.name, name, format), async () =>
      range ? ask("dump", request, isOvertaken) : failure("Lines takes a line, or the first and the last, as in 7 or 7-9."),
    );
  }
  const ready = translated.failed ? translated : (translated.results?.[tab()] ?? { text: "" });
  return { name: `${stem(job.program.name)}.${tab() === "text" ? "out" : tab()}`, make: async () => ready, isSlow: false };
}

/** A picture starts small enough to be seen whole. A click enlarges it around that place. @param {HTMLImageElement} image */
function zoomable(image) {
  const frame = make("button", { className: "picture fitted", title: "Zoom in or out" }, image);
  frame.onclick = ({ offsetX, offsetY, target }) => {
    const [x, y] = target === image ? [offsetX / image.width, offsetY / image.height] : [0.5, 0];
    const pane = byId("result-other");
    frame.classList.toggle("fitted");
    pane.scrollTo(x * image.width - pane.clientWidth / 2, y * image.height - pane.clientHeight / 2);
  };
  return frame;
}

/** A picture cannot run a script as an image, nor can the explorer reach this page from its sandbox. @param {TextFile} file */
function embed({ name, text }) {
  const isPicture = extension(name) === "svg";
  const src = URL.createObjectURL(new Blob([text], { type: isPicture ? "image/svg+xml" : "text/html" }));
  const onload = () => URL.revokeObjectURL(src);
  if (isPicture) return zoomable(make("img", { src, onload, alt: name }));
  const frame = make("iframe", { src, onload, title: "Explorer" });
  frame.sandbox.add("allow-scripts", "allow-downloads");
  return frame;
}

/** Leaves out what is listed under the editors. @param {{ failed?: true, reason?: string | null, messages?: Message[] }} answer */
function showRemarks({ failed, reason, messages = [] }) {
  const listed = new Set(outcome?.translated.messages.map((message) => JSON.stringify(message)));
  const isNews = (/** @type {Message} */ message) => !outcome?.checked?.failed && !listed.has(JSON.stringify(message));
  const remarks = showMessages({ reason, messages: messages.filter(isNews) });
  byId("remarks").replaceChildren(...(failed && remarks.length === 0 ? ["This is made again once the errors are mended."] : remarks));
  byId("results").classList.toggle("stale", Boolean(failed));
}

/** @param {string} name @param {Answer<Listing>} answer */
function present(name, answer) {
  const isEmbedded = ["svg", "html"].includes(extension(name));
  shown = answer.failed ? null : { ...answer, name };
  if (subject !== name) {
    editor.open("", extension(name));
    byId("result-other").replaceChildren();
  }
  subject = name;
  [byId("result-text").hidden, byId("result-other").hidden] = [isEmbedded, !isEmbedded];
  byId("size").textContent = shown?.lines ? counted(shown.lines.length, "line") : "";
  showRemarks(answer);
  if (shown && isEmbedded) byId("result-other").replaceChildren(embed(shown));
  else if (shown) editor.replace(shown.text);
  followCursor();
  markNext();
}

/** @param {number} pause */
async function render(pause) {
  const own = ++turn;
  if (!outcome || outcome.job.grammar.length === 0) return;
  all("[data-tabs]").forEach((row) => (row.hidden = !row.dataset.tabs?.split(" ").includes(tab())));
  const { translated } = outcome;
  const { name, make, isSlow } = plan(outcome, () => own !== turn);
  shown = null;
  byId("results").ariaBusy = "true";
  if (isSlow) await new Promise((resume) => setTimeout(resume, pause));
  if (own !== turn) return;
  // What has hung or crashed would do so again.
  const answer = translated.failed && translated.reason && tab() !== "view" ? translated : await make();
  if (own !== turn) return;
  present(name, answer);
  byId("results").ariaBusy = "false";
}

/** Offers the tabs that the grammar's output has. @param {string[]} results */
function offerTabs(results) {
  const isResult = (/** @type {string} */ name) => ["text", "gic", "vm"].includes(name);
  const isLacking = (/** @type {string} */ name) => isResult(name) && !results.includes(name);
  all("#tabs input").forEach((input) => (/** @type {HTMLElement} */ (input.parentElement).hidden = isLacking(input.value)));
  if (isLacking(tab()) || (isResult(tab()) && !isTabSettled)) all(`#tabs [value=${results[0] ?? "dump"}]`)[0].click();
  isTabSettled = true;
}

/** @param {Outcome} latest */
export function show(latest) {
  const pause = outcome ? PAUSE : 0;
  const { job, checked } = (outcome = latest);
  const verdict = checked && !checked.failed ? checked : null;
  byId("results").hidden = job.grammar.length === 0;
  if (verdict) offerTabs(verdict.results);
  const title = verdict?.class.replace(/^.-/, (start) => start.toUpperCase()).replace("ly-", "ly ") ?? "";
  byId("class").replaceChildren(
    ...(verdict ? ["The grammar is ", make("b", {}, title), "."] : []),
    ...(verdict?.why ? [showMessage({ ...verdict.why, text: `It is ${verdict.why.text}.` }, { isPlain: true })] : []),
  );
  return render(pause);
}

/** Drops what belongs to the last work. */
export function clear() {
  [outcome, shown, subject, isTabSettled] = [null, null, "", false];
  turn++;
  editor.open("", "");
  byId("result-other").replaceChildren();
  showRemarks({});
}

function markNext() {
  editor.mark("next", next?.machine === tab() && shown ? [next.line] : [], true);
}

/** Shows the instruction that a run has come to, or none. @param {Instruction | null} instruction */
export function point(instruction) {
  const isFirst = !next;
  next = instruction;
  if (next && isFirst && ["gic", "vm"].includes(tab())) all(`#tabs [value=${next.machine}]`)[0].click();
  markNext();
}

fill("dump", menus.dumps, "tree");
fill("dump-format", menus.dumpFormats, "text");
fill("view", menus.views, "proof");
fill("view-format", menus.viewFormats, "text");
byId("tabs").addEventListener("click", () => (isTabSettled = true));
sources.events.addEventListener("cursor", followCursor);
for (const field of all("#tabs input, #results .options [data-kept]:not(#optimise)")) {
  field.addEventListener("input", () => render(field.type === "text" ? PAUSE : 0));
}
