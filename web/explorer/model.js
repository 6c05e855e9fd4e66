// The evaluation that sdtc put in the page, and where the reader is in it.

import { find } from "./dom.js";

/**
 * Offsets count UTF-16 units, and -1 stands for no step or node.
 * @typedef {object} Data
 * @property {string} source
 * @property {string[]} symbols
 * @property {string[]} values
 * @property {string[]} productions
 * @property {Statement[]} statements
 * @property {[symbol: number, parent: number, start: number, end: number, production: number][]} nodes
 * @property {[node: number, statement: number, owner: number, value: number, brief: number, ...pairs: number[]][]} steps
 *   where each pair is an index into the statement's inputs, and one of `Step.inputs`
 * @property {Record<number, [role: "root" | "inner" | "stand-in", text: string | null] | undefined>} forwards
 *   the nodes that are in one, with any text that it has made. A stand-in is a leaf where an earlier node hangs
 * @property {Record<number, number[]>} referents the nodes that a step's value refers to
 * @property {Record<number, Field[]>} fields of the values that are records
 * @property {[root: number, start: number, end: number]} part the subtree and the text that `--line` chooses
 * @property {number[]} failures the steps whose value is the reason why they have none
 * @property {ScopeLine[]} scopes
 * @property {{title: string, lines: Line[]}[]} listings
 * @property {{severity: string, text: string, line: number, start: number, end: number}[]} messages
 *
 * @typedef {[name: string, value: string]} Field
 * @typedef {[text: string, step: number, node: number]} Line of a listing, with what made it
 *
 * @typedef {object} Statement
 * @property {"inherited" | "synthesized" | "let" | "effect"} kind
 * @property {string} name of the attribute or the `let`
 * @property {string} target as the production calls it
 * @property {string} text
 * @property {string} origin its place in the grammar
 * @property {string} meaning the comment on its attribute
 * @property {boolean} isImplied
 * @property {[label: string, given: string][]} inputs
 *
 * @typedef {object} ScopeLine the heading of a scope, or one of its entries
 * @property {number} depth
 * @property {string} name
 * @property {string} details
 * @property {boolean} isHeading
 * @property {number} step that made it
 * @property {[first: number, after: number]} nodes that lie in the scope
 *
 * @typedef {object} Step
 * @property {number} node whose production has the statement
 * @property {number} owner the node that gets the value
 * @property {Statement} statement
 * @property {string} value
 * @property {string} brief the value, short enough for the tree
 * @property {Field[]} fields if the value is a record
 * @property {Field[]} briefFields
 * @property {number[]} inputs each a step, or the complement of a node for what the parser gives
 * @property {number[]} labels for each input, its index in the statement. All the items of a list have one, and
 *   what is read through a reference has the one after the last
 */

/** @type {Data} */
export const data = JSON.parse(find("#data").textContent ?? "");

/** In preorder, so that a subtree is the nodes from its root up to `after`. */
export const nodes = data.nodes.map(([symbol, parent, start, end, production], id) => ({
  symbol: data.symbols[symbol],
  isToken: production < 0,
  role: data.forwards[id]?.[0] ?? "written",
  parent,
  start,
  end,
  production,
  after: id + 1,
  /** @type {number[]} */
  children: [],
  /** @type {number[]} the steps that give it a value, or that its production runs for an effect */
  owned: [],
  /** @type {number[]} the steps of its production */
  run: [],
}));

/** @type {Step[]} */
export const steps = data.steps.map(([node, statement, owner, value, brief, ...pairs], id) => {
  nodes[node].run.push(id);
  nodes[owner].owned.push(id);
  return {
    node,
    owner,
    statement: data.statements[statement],
    value: data.values[value],
    brief: data.values[brief],
    fields: data.fields[value] ?? [],
    briefFields: data.fields[brief] ?? [],
    inputs: pairs.filter((_, at) => at % 2 === 1),
    labels: pairs.filter((_, at) => at % 2 === 0),
  };
});

for (let id = 1; id < nodes.length; id++) nodes[nodes[id].parent].children.push(id);
for (let id = nodes.length - 1; id > 0; id--) {
  const parent = nodes[nodes[id].parent];
  parent.after = Math.max(parent.after, nodes[id].after);
}

export const state = {
  /** The latest step that has run. */
  step: -1,
  selected: 0,
  showsImplied: false,
  foldsChains: true,
  /** @type {Set<string>} */
  hiddenAttributes: new Set(),
};

/** @type {(root: number, node: number) => boolean} */
export const contains = (root, node) => root <= node && node < nodes[root].after;

/** @param {number} step */
export const isSkipped = (step) => !state.showsImplied && steps[step].statement.isImplied;

/** Whether stepping stops there. @param {number} step */
export function isStop(step) {
  const [[root, from, to], { owner }] = [data.part, steps[step]];
  const { start, end } = nodes[owner];
  return !isSkipped(step) && contains(root, owner) && start < to && from < Math.max(end, start + 1);
}

/** The class that colours a statement's kind. @param {Statement} statement */
export const inkOf = ({ kind }) => (kind === "let" || kind === "effect" ? "local" : kind);

/** @param {Statement} statement */
export const markOf = ({ kind }) => ({ inherited: "↓", synthesized: "↑", let: "let", effect: "" })[kind];

/** How many items at the start of a sorted list pass a test.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} test
 */
export function countWhile(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const lineStarts = [0, ...Array.from(data.source.matchAll(/\n(?!$)/g), (match) => match.index + 1)];

/** From 0. @param {number} offset */
export const lineOf = (offset) => countWhile(lineStarts, (start) => start <= offset) - 1;

/** Spells out what would not show, or would reorder the line. @param {string} text */
export const visible = (text) =>
  text.replace(/(?!\t)[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (one) =>
    one === "\n" ? "\\n" : `\\u{${one.charCodeAt(0).toString(16)}}`,
  );

/** @type {(text: string, most: number) => string} */
export const cut = (text, most) => (text.length > most ? `${text.slice(0, most - 1).toWellFormed()}…` : text);

/** @type {(node: number, most: number) => string} */
export function textOf(node, most) {
  const { start, end } = nodes[node];
  const text = data.forwards[node]?.[1] ?? data.source.slice(start, Math.min(end, start + most + 1));
  return cut(visible(text), most);
}

/** The last equation of a node, or of the nearest one around it that has any. A written one goes first.
 * @param {number} node
 */
export function lastStepOf(node) {
  for (let at = node; at >= 0; at = nodes[at].parent) {
    const shown = [...nodes[at].owned, ...nodes[at].run].filter((step) => !isSkipped(step));
    const found = nodes[at].run.findLast((step) => !steps[step].statement.isImplied) ?? shown.at(-1);
    if (found !== undefined) return found;
  }
  return state.step;
}
