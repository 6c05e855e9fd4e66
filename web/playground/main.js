// Keeps all that is shown in step with the editors.

import { all, byId, control, make, notify } from "./dom.js";
import { ask } from "./engine.js";
import "./files.js";
import { openFragment } from "./links.js";
import { showMessages } from "./messages.js";
import * as results from "./results.js";
import * as running from "./running.js";
import { applySettings } from "./settings.js";
import * as shelf from "./shelf.js";
import * as sources from "./sources.js";
import { load } from "./storage.js";

/** @type {Job} */
let job;
/** The last grammar that the engine judged, and its answer. @type {[TextFile[], Answer<Checked>] | null} */
let judged = null;
/** @type {Promise<void> | null} */
let catchingUp = null;
/** Whether the open work has yet to choose its machine. */
let isNew = true;

/** @param {TextFile[]} grammar */
async function check(grammar) {
  if (grammar.length === 0) return null;
  if (judged?.[0] === grammar) return judged[1];
  const answer = await ask("check", { grammar }, () => job.grammar !== grammar);
  judged = answer.failed && answer.reason ? null : [grammar, answer];
  return answer;
}

/** @param {Outcome} outcome */
function show(outcome) {
  const { checked, translated } = outcome;
  const messages = [...(checked && !checked.failed ? checked.messages : []), ...translated.messages];
  const problems = showMessages({ ...translated, messages });
  byId("problems").replaceChildren(...(problems.length > 0 ? problems : [make("span", { className: "faint" }, "No problems.")]));
  sources.underline(messages);
  if (translated.colours) sources.programEditor.paint(translated.colours);
  results.show(outcome);
  running.offerMachines(outcome, isNew);
  isNew &&= Boolean(checked?.failed);
}

/** Edits that come while the engine works are taken together. */
async function catchUp() {
  for (let own = null; own !== job; ) {
    const asked = (own = job);
    const checked = await check(asked.grammar);
    if (asked !== job) continue;
    const translated = checked?.failed ? checked : await ask("translate", { job: asked }, () => asked !== job);
    if (asked === job) show({ job, checked, translated });
  }
}

function refresh() {
  running.stop("Stopped, as the program changed.");
  job = { grammar: sources.work.grammar, program: sources.work.program, optimise: control("optimise").checked };
  byId("problems").ariaBusy = "true";
  catchingUp ??= catchUp().finally(() => {
    catchingUp = null;
    byId("problems").ariaBusy = "false";
  });
}

sources.events.addEventListener("edit", refresh);
control("optimise").addEventListener("input", refresh);
shelf.events.addEventListener("open", () => {
  isNew = true;
  results.clear();
  running.clear();
  byId("problems").replaceChildren();
  refresh();
});
running.takeJobsFrom(() => Promise.resolve(catchingUp).then(() => job));
control("dismiss").onclick = () => notify();

notify();
shelf.openLast();
applySettings(load("settings"));
openFragment();
all("[inert]").forEach((part) => (part.inert = false));
