// The controls, and what ties the panes together.

import { find, html } from "./dom.js";
import { folding } from "./layout.js";
import { countWhile, data, inkOf, isSkipped, isStop, lastStepOf, lineOf, markOf, nodes, state, steps } from "./model.js";
import { equationPane, listingPanes, messagesPane, scopesPane, sourcePane } from "./panes.js";
import { savePicture } from "./saving.js";
import { TreePane } from "./tree.js";

const PLAY_MS = 900;

const slider = /** @type {HTMLInputElement} */ (find("#slider"));
const impliedBox = /** @type {HTMLInputElement} */ (find("#implied"));
const chainsBox = /** @type {HTMLInputElement} */ (find("#chains"));
const tree = new TreePane(go);
const refreshes = [sourcePane(go), scopesPane(go), equationPane(go), ...listingPanes(go)];
let [player, addressTimer] = [0, 0];
/** The steps that stepping stops at. @type {number[]} */
let stops = [];

/** @type {import("./panes.js").Go} */
function go(step, node) {
  if (step === undefined && node === undefined) return;
  state.step = step ?? lastStepOf(node ?? 0);
  state.selected = node ?? steps[state.step]?.node ?? 0;
  const place = String(countWhile(stops, (stop) => stop <= state.step));
  slider.value = place;
  const count = `${place.padStart(slider.max.length, "\u2007")} of ${stops.length}`;
  find("#counter").textContent = stops.length < steps.length ? `${count} (step ${state.step + 1})` : `Step ${count}`;
  for (const id of ["#first", "#back"]) find(id).toggleAttribute("disabled", neighbour(-1) === undefined);
  for (const id of ["#next", "#last"]) find(id).toggleAttribute("disabled", neighbour(1) === undefined);
  tree.follow();
  for (const refresh of refreshes) refresh();
  // Browsers limit how often the address may change.
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(writeAddress, 300);
}

/** The nearest step that is shown, going that way from `from`.
 * @param {number} direction
 * @param {(step: number) => boolean} fits
 */
function neighbour(direction, from = state.step, fits = () => true) {
  for (let step = from + direction; step >= 0 && step < steps.length; step += direction) {
    if (isStop(step) && fits(step)) return step;
  }
  return undefined;
}

/** The nearest step that way whose node lies within another line. @param {number} direction */
function onAnotherLine(direction) {
  const here = lineOf(nodes[state.selected].start);
  return neighbour(direction, state.step, (step) => {
    const { start, end } = nodes[steps[step].node];
    return lineOf(start) !== here && start < end && lineOf(start) === lineOf(end);
  });
}

function togglePlay() {
  clearInterval(player);
  const advance = () => (neighbour(1) === undefined ? togglePlay() : go(neighbour(1)));
  player = player ? 0 : window.setInterval(advance, PLAY_MS);
  find("#play").textContent = player ? "Pause" : "Play";
  find("#play").ariaPressed = String(player !== 0);
}

/** @param {boolean} isShown */
function showImplied(isShown) {
  state.showsImplied = impliedBox.checked = isShown;
  stops = [...steps.keys()].filter(isStop);
  slider.max = String(stops.length);
}

function toggleChains() {
  state.foldsChains = chainsBox.checked = !state.foldsChains;
  go(state.step, state.selected);
}

function toggleImplied() {
  showImplied(!state.showsImplied);
  const isHidden = state.step >= 0 && isSkipped(state.step);
  go(isHidden ? (neighbour(1) ?? neighbour(-1) ?? state.step) : state.step);
}

function toggleUnfolding() {
  folding.isAllOpen = !folding.isAllOpen;
  folding.chosen.clear();
  find("#unfold").ariaPressed = String(folding.isAllOpen);
  tree.follow();
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function toggleSwitches() {
  find("#choose").ariaExpanded = String(!find("#attributes").toggleAttribute("hidden"));
}

/** One switch for each attribute's name, and one for all the `let`s. */
function addAttributeSwitches() {
  const names = new Set();
  const statements = [...new Set(steps.map((step) => step.statement))];
  statements.sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const kind of ["inherited", "synthesized", "let"]) {
    for (const statement of statements.filter((one) => one.kind === kind)) {
      const name = kind === "let" ? kind : statement.name;
      if (names.has(name)) continue;
      names.add(name);
      const label = kind === "let" ? kind : `${markOf(statement)}${name}`;
      const button = html(
        "button",
        { class: inkOf(statement), "aria-pressed": "true", title: `${statement.meaning}\nShow or hide`.trim() },
        label,
      );
      button.addEventListener("click", () => {
        if (!state.hiddenAttributes.delete(name)) state.hiddenAttributes.add(name);
        button.ariaPressed = String(!state.hiddenAttributes.has(name));
        tree.follow();
      });
      find("#attributes").append(button);
    }
  }
}

function writeAddress() {
  const settings = `${state.showsImplied ? "&implied=on" : ""}${state.foldsChains ? "" : "&chains=open"}`;
  history.replaceState(null, "", `#step=${state.step + 1}${settings}`);
}

function readAddress() {
  const settings = new URLSearchParams(location.hash.slice(1));
  state.foldsChains = chainsBox.checked = settings.get("chains") !== "open";
  showImplied(settings.get("implied") === "on");
  if (stops.length === 0) showImplied(true);
  const asked = Math.trunc(Number(settings.get("step"))) || (stops[0] ?? 0) + 1;
  go(Math.min(Math.max(asked, 1), steps.length) - 1);
}

/** Each is a button, its keys, and what they do. @type {[string, string[], () => void][]} */
const commands = [
  ["#first", ["Home"], () => go(neighbour(1, -1))],
  ["#back", ["ArrowLeft"], () => go(neighbour(-1))],
  ["#next", ["ArrowRight"], () => go(neighbour(1))],
  ["#last", ["End"], () => go(neighbour(-1, steps.length))],
  ["", ["Shift ArrowLeft"], () => go(onAnotherLine(-1))],
  ["", ["Shift ArrowRight"], () => go(onAnotherLine(1))],
  ["#play", ["p", "P"], togglePlay],
  ["#implied", ["i", "I"], toggleImplied],
  ["#chains", ["c", "C"], toggleChains],
  ["#save", ["s", "S"], savePicture],
  ["", ["f", "F"], () => tree.toggle(state.selected)],
  ["#unfold", ["u", "U"], toggleUnfolding],
  ["#choose", [], toggleSwitches],
  ["#zoom-in", ["+", "="], () => tree.zoomBy(1.25)],
  ["#zoom-out", ["-"], () => tree.zoomBy(0.8)],
  ["#fit", ["0"], () => tree.fit()],
  ["#theme", ["t", "T"], toggleTheme],
  ["", ["?"], () => find("#keys").togglePopover()],
];

for (const [button, , action] of commands) if (button) find(button).addEventListener("click", action);
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.shiftKey && event.key.startsWith("Arrow") ? `Shift ${event.key}` : event.key;
  const command = commands.find(([, keys]) => keys.includes(key));
  if (!command) return;
  event.preventDefault();
  command[2]();
});
slider.addEventListener("input", () => go(stops[Number(slider.value) - 1]));
window.addEventListener("hashchange", readAddress);

messagesPane(go);
// Without code to show, the tree gets the room.
if (data.listings.length < 2) {
  find("#left").append(find("#equation"), ...find("#right").children);
  document.body.classList.add("two-columns");
}
const hasImplied = steps.some((step) => step.statement.isImplied);
for (const element of [impliedBox.parentElement, find("#legend i")])
  element?.toggleAttribute("hidden", !hasImplied);
addAttributeSwitches();
readAddress();
