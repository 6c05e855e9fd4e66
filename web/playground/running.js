// Running a program: its output, its input, and its stack between steps.

import { all, byId, control, counted, make } from "./dom.js";
import { ask } from "./engine.js";
import { showMessages } from "./messages.js";
import { equip, extension, stem } from "./panes.js";
import * as results from "./results.js";
import * as shelf from "./shelf.js";
import * as sources from "./sources.js";

/** Characters of output: those in view, and those that end a run. */
const [MOST_SHOWN, MOST_PRINTED] = [50_000, 10_000_000];

/**
 * `asked` has what the buttons want next, and `goal` what it is working towards.
 * @typedef {{ machine: string, asked: (() => Goal)[], goal: Goal, input: string[], endsInput: boolean, isBusy: boolean, line: number | null }} Run
 * @type {Run | null}
 */
let run = null;
let [printed, shownLength] = ["", 0];
/** Gives the job as it is now, once that has been translated. @type {() => Promise<Job>} */
let settledJob;

const output = byId("output");
equip("running", () => ({ name: `${stem(sources.work.program.name)}.out`, text: printed }));

/** @param {string} text @param {boolean} isTyped */
function write(text, isTyped) {
  if (!text) return;
  shownLength += text.length;
  if (shownLength <= MOST_SHOWN) {
    output.append(isTyped ? make("kbd", {}, text) : text);
  } else {
    const end = printed.slice(-MOST_SHOWN / 2);
    output.replaceChildren(make("i", { className: "faint" }, "Only the end is shown. Save has all of it.\n"), end);
    shownLength = end.length;
  }
  byId("console").scrollTop = byId("console").scrollHeight;
}

/** @param {Progress | null} progress where to point, if anywhere */
function point(progress) {
  byId("stack").hidden = !progress;
  const rows = progress?.stack.map(({ gp, fp, value, name }) => [gp, fp, value, name].map((it) => make("td", {}, String(it))));
  byId("cells").replaceChildren(...(rows ?? []).map((cells) => make("tr", {}, ...cells)));
  sources.programEditor.mark("next", [progress?.line], true);
  results.point(progress && run && { machine: run.machine, line: progress.instruction });
}

/** @param {string} state */
function finish(state) {
  if (byId("running").querySelector("#asking :focus, #stop:focus")) control("run").focus();
  run = null;
  byId("state").textContent = state;
  byId("asking").hidden = control("stop").disabled = true;
  control("run").textContent = "Run";
}

/** @param {string} why */
export function stop(why) {
  point(null);
  if (run) finish(why);
}

export function clear() {
  stop("");
  [printed, shownLength] = ["", 0];
  [output, byId("faults"), byId("state")].forEach((element) => element.replaceChildren());
}

/** @param {{ reason?: string | null, messages: Message[] }} answer */
function showFaults(answer) {
  byId("faults").replaceChildren(...showMessages(answer));
  byId("console").scrollTop = byId("console").scrollHeight;
}

/** @param {Run} own @param {Progress} progress */
function showProgress(own, progress) {
  const { state } = progress;
  const steps = counted(progress.executed, "instruction");
  own.line = progress.line;
  printed += progress.output;
  write(progress.output, false);
  showFaults(progress);
  point(state === "paused" || state === "failed" || (state === "waiting" && own.goal !== "end") ? progress : null);
  if (state === "ended") return finish(`Ended after ${steps}.`);
  if (state === "failed") return finish(`Failed after ${steps}.`);
  if (printed.length > MOST_PRINTED) return stop(`Stopped: it printed more than ${counted(MOST_PRINTED, "character")}.`);
  byId("state").textContent = { running: `Running: ${steps}`, paused: `Paused after ${steps}.`, waiting: "Waiting for input." }[state];
  control("run").textContent = state === "paused" ? "Go on" : "Run";
  if (state === "waiting") {
    byId("asking").hidden = false;
    byId("console").scrollTop = byId("console").scrollHeight;
    control("input").focus();
  }
}

/** Asks for slices until the run needs the user. @param {Run} own */
async function drive(own) {
  if (own.isBusy) return;
  own.isBusy = true;
  for (let goesOn = true; goesOn && run === own; ) {
    own.goal = own.asked.shift()?.() ?? own.goal;
    const request = { goal: own.goal, input: own.input.splice(0), endsInput: own.endsInput };
    const progress = await ask("advance", request, () => run !== own);
    if (run !== own) return;
    if (progress.failed) {
      showFaults(progress);
      return stop("Stopped.");
    }
    showProgress(own, progress);
    // Input that comes during a pause must not take a step.
    if (progress.state === "paused") own.goal = "stay";
    goesOn = progress.state === "running" || own.asked.length + own.input.length > 0 || own.endsInput !== request.endsInput;
  }
  own.isBusy = false;
}

/** A first step only shows the start. @param {"end" | "instruction" | "line"} until */
async function go(until) {
  if (run) {
    const own = run;
    own.asked.push(() => (until === "line" ? { lineAfter: own.line } : until));
    return drive(own);
  }
  clear();
  const goal = until === "end" ? "end" : "stay";
  /** @type {Run} */
  const own = (run = { machine: "", asked: [() => goal], goal, input: [], endsInput: false, isBusy: true, line: null });
  control("stop").disabled = false;
  control("sample").hidden = !shelf.openExample()?.input;
  const job = await settledJob();
  const [machine, limits] = control("machine").value.split(" ");
  const started = run === own && (await ask("start", { job, machine, hasPageLimits: Boolean(limits) }, () => run !== own));
  if (!started || run !== own) return;
  if (started.failed) {
    showFaults(started);
    return finish("It cannot start.");
  }
  Object.assign(own, { machine, isBusy: false });
  return drive(own);
}

/** @param {string | null} text whole lines, or none for the end of the input */
function give(text) {
  if (!run) return;
  if (text !== null) {
    write(`${text}\n`, true);
    run.input = run.input.concat(text.split("\n"));
  }
  run.endsInput ||= text === null;
  control("sample").hidden = true;
  drive(run);
}

/** Offers the machines that can run this. @param {Outcome} outcome @param {boolean} isNew */
export function offerMachines({ job, checked }, isNew) {
  if (checked?.failed) return;
  const machines = checked?.results.filter((name) => name !== "text") ?? [extension(job.program.name)];
  byId("running").hidden = machines.length === 0;
  all("#machine option").forEach((option) => (option.hidden = option.disabled = !machines.includes(option.value.split(" ")[0])));
  if (isNew || all("#machine :checked")[0]?.disabled !== false) control("machine").value = machines[0];
}

/** @param {typeof settledJob} source */
export const takeJobsFrom = (source) => void (settledJob = source);

control("run").onclick = () => go("end");
control("step").onclick = () => go("instruction");
control("step-line").onclick = () => go("line");
control("stop").onclick = control("machine").onchange = () => stop("Stopped.");
control("end-input").onclick = () => give(null);
control("sample").onclick = () => {
  give((shelf.openExample()?.input ?? "").replace(/\n$/, ""));
  give(null);
};

control("input").onkeydown = (event) => {
  const isEnd = event.key === "d" && event.ctrlKey;
  if (!isEnd && (event.key !== "Enter" || event.shiftKey || event.ctrlKey || event.isComposing)) return;
  event.preventDefault();
  const { value } = control("input");
  control("input").value = "";
  if (value || !isEnd) give(value.replace(/\n$/, ""));
  if (isEnd) give(null);
};

addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && byId("running").checkVisibility()) go("end");
});
