// The page's end of the worker. It sends one request at a time, and replaces a worker that hangs or crashes.

import { byId } from "./dom.js";
import { packed, unpack } from "./packed.js";

/** After this many milliseconds, a request can be stopped. */
const SLOW = 500;
/** After this many, one that an edit has overtaken is given up. A new worker must compile the grammar again. */
const PATIENCE = 1500;

const module = await WebAssembly.compile(await unpack(packed.engine));
const script = URL.createObjectURL(new Blob([packed.worker], { type: "text/javascript" }));

/** The first is in the worker. @type {{ name: string, request: object, isOvertaken(): boolean, resolve(answer: any): void }[]} */
const queue = [];
let watch = 0;
let worker = hire();

/** @param {string} reason @returns {Failure} */
export const failure = (reason) => ({ failed: true, reason, messages: [] });

function hire() {
  const hired = new Worker(script);
  /** @param {string} why */
  const crashed = (why) => replace(`The engine gave up: ${why}. Your work is unharmed.`, 1);
  hired.onmessage = ({ data }) => ("crash" in data ? crashed(data.crash) : settle(data.answer, 1));
  hired.onerror = (event) => queue.length > 0 && crashed(event.message ?? "the browser did not start it");
  hired.postMessage(module);
  return hired;
}

/** Answers that many requests alike, and sends the next. @param {unknown} answer @param {number} count */
function settle(answer, count) {
  clearInterval(watch);
  byId("busy").hidden = true;
  queue.splice(0, count).forEach(({ resolve }) => resolve(answer));
  if (queue.length > 0) send();
}

/** @param {string} reason @param {number} count */
function replace(reason, count) {
  worker.onmessage = worker.onerror = null;
  worker.terminate();
  worker = hire();
  settle(failure(reason), count);
}

function send() {
  const { name, request, isOvertaken } = queue[0];
  let waited = 0;
  watch = window.setInterval(() => {
    byId("busy").hidden = false;
    waited += SLOW;
    if (waited >= PATIENCE && isOvertaken()) replace("An edit overtook this.", 1);
  }, SLOW);
  worker.postMessage({ name, request });
}

/**
 * @template {keyof Requests} Name
 * @param {Name} name @param {Requests[Name][0]} request @param {() => boolean} isOvertaken
 * @returns {Promise<Answer<Requests[Name][1]>>}
 */
export function ask(name, request, isOvertaken = () => false) {
  return new Promise((resolve) => {
    if (queue.push({ name, request, isOvertaken, resolve }) === 1) send();
  });
}

byId("halt").onclick = () => replace("Stopped. The next edit starts again.", queue.length);

const answer = await ask("menus", {});
if (answer.failed) throw new Error(String(answer.reason));
export const menus = answer;
