// Times the playground from a change in an editor until the new result is in the page. `.ci/page` does not run it.

import { browser, visit } from "./visitor.js";

const ROUNDS = 21;

const started = performance.now();
const { page, choose, copy, settle } = await visit();
console.log(`opening the page: ${Math.round(performance.now() - started)} ms`);

/** Types a space at the end, again and again. @param {string} pane @param {string} example */
async function measure(pane, example) {
  await choose(example);
  await page.focus(`#${pane} .cm-content`);
  await page.keyboard.press("Control+End");
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const timing = await page.evaluateHandle(() => ({
      done: new Promise((resolve) => {
        let pressed = 0;
        addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
        const watcher = new MutationObserver(() => {
          if (document.querySelector("[aria-busy=true]")) return;
          watcher.disconnect();
          resolve(performance.now() - pressed);
        });
        watcher.observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
      }),
    }));
    await page.keyboard.press("Space");
    times.push(Math.round(Number(await timing.evaluate(({ done }) => done))));
    await settle();
  }
  const [lines, first] = [(await copy(pane)).split("\n").length - 1, times[0]];
  times.sort((one, other) => one - other);
  console.log(`${pane} of ${example}, ${lines} lines: median ${times[ROUNDS >> 1]} ms, first ${first} ms, worst ${times.at(-1)} ms`);
}

await measure("program", "examples/primes.ccc");
await measure("program", "examples/pascal/fractions.pas");
await measure("grammar", "examples/primes.ccc");
await measure("grammar", "examples/pascal/fractions.pas");
await browser.close();
