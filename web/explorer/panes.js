// The panes of text: the source, the scopes, the code, the messages and the equation.

import { Lines, classes, find, html, numberAt } from "./dom.js";
import {
  contains,
  countWhile,
  data,
  inkOf,
  lineOf,
  lineStarts,
  nodes,
  state,
  steps,
  textOf,
  visible,
} from "./model.js";

/**
 * @typedef {(step?: number, node?: number) => void} Go selects a step, a node, or both
 * @typedef {() => void} Refresh
 */

const tokens = nodes.flatMap((node, id) => (node.isToken && node.role === "written" ? [id] : []));

const sourceEnd = data.source.length - Number(data.source.endsWith("\n"));

/** A line is cut after this many tokens, so that one endless line cannot stall the page. */
const MOST_TOKENS = 1000;

/** @param {number} line */
function sourceLine(line) {
  const [start, end] = [lineStarts[line], (lineStarts[line + 1] ?? sourceEnd + 1) - 1];
  const selected = nodes[state.selected];
  const number = html(
    "span",
    { class: "number" },
    String(line + 1).padStart(String(lineStarts.length).length),
  );
  const element = html(
    "div",
    { class: classes({ line: true, here: lineOf(selected.start) === line }) },
    number,
  );
  let at = start;
  /** @type {(to: number, flags: Record<string, boolean>, token: number) => void} */
  const add = (to, flags, token) => {
    if (to <= at) return;
    if (selected.start === selected.end && selected.start === at)
      element.append(html("span", { class: "caret" }));
    const style = classes({ ...flags, selected: selected.start <= at && to <= selected.end });
    element.append(html("span", { class: style, "data-node": token }, visible(data.source.slice(at, to))));
    at = to;
  };
  const first = countWhile(tokens, (token) => nodes[token].end <= start);
  const after = countWhile(tokens, (token) => nodes[token].start < end);
  const own = tokens.slice(first, Math.min(after, first + MOST_TOKENS));
  const messages = data.messages.filter((message) => message.start <= end && start <= message.end);
  for (const token of own) {
    const node = nodes[token];
    add(node.start, { faint: true }, token);
    const used = steps[state.step]?.inputs.includes(~token);
    const wrong = messages.some((message) => message.start < node.end && node.start < message.end);
    add(Math.min(node.end, end), { keyword: /^'\p{L}/u.test(node.symbol), used, wrong }, token);
  }
  if (own.length < after - first) element.append(" …");
  else add(end, { faint: true }, own.at(-1) ?? 0);
  element.dataset.node = String(own.at(-1) ?? tokens[first] ?? 0);
  return element;
}

/** @type {(go: Go) => Refresh} */
export function sourcePane(go) {
  const lines = new Lines(find("#source .lines"), lineStarts.length, sourceLine);
  lines.pane.addEventListener("click", (event) => {
    const token = numberAt(event, "node");
    if (token !== undefined && getSelection()?.isCollapsed) go(undefined, Math.max(nodes[token].parent, 0));
  });
  return () => lines.show(lineOf(nodes[state.selected].start), lineOf(nodes[state.selected].end));
}

/** @type {(go: Go) => Refresh} */
export function scopesPane(go) {
  const { scopes } = data;
  find("#scopes").hidden = scopes.length === 0;
  let [innermost, named] = [-1, -1];
  const lines = new Lines(find("#scopes .lines"), scopes.length, (line) => {
    const { depth, name, details, isHeading, step } = scopes[line];
    const selected = line === innermost || line === named;
    const style = classes({
      line: true,
      strong: isHeading,
      selected,
      current: step === state.step,
      future: step > state.step,
    });
    const indent = "│ ".repeat(Math.min(depth, 20));
    const parts = [html("span", { class: "faint" }, indent), name, html("span", { class: "faint" }, details)];
    return html("div", { class: style, "data-step": step }, ...parts);
  });
  lines.pane.addEventListener("click", (event) => go(numberAt(event, "step")));
  return () => {
    innermost = scopes.findLastIndex(
      ({ isHeading, nodes: [first, after] }) =>
        isHeading && first <= state.selected && state.selected < after,
    );
    named = entryNamed(textOf(state.selected, 100).toLowerCase(), innermost);
    const made = scopes.findLastIndex((line) => line.step === state.step);
    lines.show([made, named, innermost].find((line) => line >= 0));
  };
}

/** The line of the entry that a name means in the scope whose heading is at `heading`, or -1.
 * @type {(name: string, heading: number) => number}
 */
function entryNamed(name, heading) {
  const { scopes } = data;
  for (let at = heading, depth = Infinity; at >= 0 && depth > 0; at--) {
    if (!scopes[at].isHeading || scopes[at].depth >= depth) continue;
    depth = scopes[at].depth;
    for (let line = at + 1; scopes[line]?.isHeading === false; line++) {
      if (scopes[line].name.trimEnd().toLowerCase() === name && scopes[line].step <= state.step) return line;
    }
  }
  return -1;
}

/** The first and the last line of each node that has code. @param {import("./model.js").Line[]} listing */
function extentsOf(listing) {
  /** @type {Map<number, [number, number]>} */
  const extents = new Map();
  /** @type {(node: number, extent: [number, number]) => void} */
  const widen = (node, [first, last]) => {
    const [low, high] = extents.get(node) ?? [first, last];
    extents.set(node, [Math.min(low, first), Math.max(high, last)]);
  };
  listing.forEach(([, , node], line) => widen(node, [line, line]));
  for (let node = nodes.length - 1; node > 0; node--) {
    const own = extents.get(node);
    if (own) widen(nodes[node].parent, own);
  }
  return extents;
}

/** @type {(go: Go) => Refresh[]} */
export const listingPanes = (go) =>
  data.listings.map(({ title, lines: listing }) => {
    const pane = html("div", { class: "lines", tabindex: 0 });
    find("#right").append(html("section", { class: "listing" }, html("h2", {}, title), pane));
    /** @param {import("./model.js").Line} line */
    const isSelected = ([, , node]) => state.selected > 0 && contains(state.selected, node);
    // A line that no step made, such as a comment, comes with the next one that a step did.
    const arrivals = listing.map(([, step]) => step);
    for (let line = listing.length - 1; line >= 0; line--) {
      if (arrivals[line] < 0) arrivals[line] = arrivals[line + 1] ?? steps.length - 1;
    }
    const extents = extentsOf(listing);
    const lines = new Lines(pane, listing.length, (line) => {
      const [text, step] = listing[line];
      const [current, future] = [step >= 0 && step === state.step, arrivals[line] > state.step];
      const style = classes({
        line: true,
        selected: isSelected(listing[line]),
        current,
        future,
        faint: /^\s*\/\//.test(text),
      });
      return html("div", { class: style, "data-line": line }, text);
    });
    pane.addEventListener("click", (event) => {
      const [, step, node] = listing[numberAt(event, "line") ?? -1] ?? ["", -1, -1];
      if (step >= 0 && getSelection()?.isCollapsed) go(step, node);
    });
    return () => {
      const made = listing.findIndex(([, step]) => step === state.step);
      if (made >= 0) return lines.show(made);
      // A node that has no code of its own shows that of the nearest one around it.
      let node = state.selected;
      while (node > 0 && !extents.has(node)) node = nodes[node].parent;
      return node > 0 ? lines.show(...(extents.get(node) ?? [-1, -1])) : lines.show();
    };
  });

/** @param {Go} go */
export function messagesPane(go) {
  if (data.messages.length === 0) return;
  const list = html("div", { class: "notes" });
  for (const { severity, text, line, start, end } of data.messages) {
    const button = html("button", {}, html("b", { class: severity }, severity), ` on line ${line}: ${text}`);
    const covers = (/** @type {(typeof nodes)[number]} */ node) =>
      !node.isToken && node.role === "written" && node.start <= start && end <= node.end;
    button.addEventListener("click", () => go(undefined, Math.max(nodes.findLastIndex(covers), 0)));
    list.append(button);
  }
  const section = html("section", { id: "messages" }, html("h2", {}, "Messages"), list);
  find("#right").prepend(section);
}

/** What the parser gives for a node's `text`, `line` or `span`.
 * @type {(node: number, given: string) => string}
 */
function givenValue(node, given) {
  const { start } = nodes[node];
  const line = lineOf(start);
  if (given === "node") return `&${nodes[node].symbol}@${givenValue(node, "span")}`;
  if (given === "text") return `"${textOf(node, 100)}"`;
  return given === "line"
    ? `${line + 1}`
    : `${line + 1}:${[...data.source.slice(lineStarts[line], start)].length + 1}`;
}

/** A list has one for each item. */
const MOST_INPUTS = 50;

/** @type {(go: Go) => Refresh} */
export function equationPane(go) {
  const pane = find("#statement");
  pane.addEventListener("click", (event) => go(numberAt(event, "step")));
  /** @type {(style: string, ...cells: (Node | string)[]) => HTMLElement} */
  const row = (style, ...cells) => html("tr", { class: style }, ...cells.map((cell) => html("td", {}, cell)));
  /** For what is read through a reference. @param {number} step */
  const nameOf = (step) => {
    const { owner, statement } = steps[step];
    return `&${nodes[owner].symbol}@${givenValue(owner, "span")}.${statement.name}`;
  };
  /** A record has a line for each field. @param {number} step */
  const valueOf = (step) => {
    const { value, brief, fields } = steps[step];
    return `= ${fields.length > 0 ? brief : value}${fields.map(([name, own]) => `\n  ${name} = ${own}`).join("")}`;
  };
  return () => {
    if (state.step < 0) return pane.replaceChildren("This tree has no equations.");
    const { node, statement, value, inputs, labels } = steps[state.step];
    const rows = inputs.slice(0, MOST_INPUTS).map((input, at) => {
      const [label, given] = statement.inputs[labels[at]] ?? [nameOf(input), ""];
      const lead = at === 0 ? "uses" : "";
      if (input < 0) return row("input", lead, label, `= ${givenValue(~input, given)}`);
      const title = `${steps[input].statement.meaning}\nGo to step ${input + 1}`.trim();
      const link = html("button", { "data-step": input, title }, label);
      return row("input", lead, link, valueOf(input));
    });
    if (inputs.length > MOST_INPUTS) rows.push(row("input", "", `and ${inputs.length - MOST_INPUTS} more`));
    if (data.failures.includes(state.step)) rows.unshift(row("result error", "", statement.target, value));
    else if (statement.kind !== "effect") {
      rows.unshift(
        row("result", "gives", html("b", { class: inkOf(statement) }, statement.target), valueOf(state.step)),
      );
    }
    const heading = html("div", {}, data.productions[nodes[node].production]);
    heading.append(html("span", { class: `tag ${inkOf(statement)}` }, statement.kind));
    if (statement.isImplied) heading.append(html("span", { class: "tag faint" }, "implied"));
    if (statement.meaning) heading.append(html("span", { class: "meaning faint" }, statement.meaning));
    find("#origin").textContent = statement.origin;
    pane.replaceChildren(heading, html("pre", {}, statement.text), html("table", {}, ...rows));
  };
}
