// Which nodes of the tree are unfolded, and where each of them stands.

import { contains, cut, data, isSkipped, markOf, nodes, state, steps, textOf } from "./model.js";

/**
 * @typedef {object} Box
 * @property {number} node
 * @property {number} last the lowest node of the chain that is folded into it, or itself
 * @property {Box[]} children none if it is folded
 * @property {number[]} rows the steps whose values it shows
 * @property {number[]} tops for each row, and then for their end, how many lines stand above it
 * @property {number} depth
 * @property {number} x of its centre
 * @property {number} y of its top
 * @property {number} width
 * @property {number} height
 *
 * @typedef {{edges: number[][], shift: number}} Outline the left and right edge at each depth, deepest first
 */

export const HEADING = 24;
export const ROW = 17;
export const PADDING = 8;
export const LEVEL_GAP = 32;
const SIBLING_GAP = 26;
const CHARACTER = 7.25;

/** A subtree of up to this many nodes unfolds as a whole. */
const SMALL = 90;

export const folding = {
  /** @type {Map<number, boolean>} whether a node is open, where the reader has said so */
  chosen: new Map(),
  isAllOpen: false,
  /** The path to this node is open, and so is the small subtree around it. */
  focus: 0,
  /** Only the path is open, as the step would not fit the pane otherwise. */
  isTight: false,
};

/** Where a chain has two attributes of one name, each has its symbol in front.
 * @type {(step: number, rows: number[]) => string}
 */
export function keyOf(step, rows) {
  const { statement, owner } = steps[step];
  const isNamesake = (/** @type {number} */ row) =>
    steps[row].owner !== owner && steps[row].statement.name === statement.name;
  const symbol = statement.kind !== "let" && rows.some(isNamesake) ? `${nodes[owner].symbol}.` : "";
  return `${markOf(statement)} ${symbol}${cut(statement.name, 16)}`;
}

/** Its value, and a line for each field of that. @param {number} step */
export function linesOf(step) {
  const { brief, briefFields } = steps[step];
  const width = Math.max(...briefFields.map(([name]) => name.length));
  return [cut(brief, 36), ...briefFields.map(([name, value]) => `    ${name.padEnd(width)} = ${cut(value, 36)}`)];
}

/** A box's symbols, and what is said after them.
 * @type {(box: {node: number, last: number}, isFolded: boolean) => string[]}
 */
export function headingOf({ node, last }, isFolded) {
  const { isToken, children } = nodes[last];
  const chain = last === node ? "" : `${nodes[node].symbol} → ${last - node > 1 ? "… → " : ""}`;
  const symbol = (nodes[node].role === "root" ? "=> " : "") + chain + nodes[last].symbol;
  const excerpt = ` ${textOf(node, 16).replace(/(\\n|\s)+/g, " ")}`;
  if (nodes[node].role === "stand-in") return [symbol, excerpt];
  if (isToken)
    return symbol.startsWith("'") ? [textOf(node, 20) || symbol, ""] : [symbol, ` ${textOf(node, 20)}`];
  if (children.length === 0) return [symbol, " ε"];
  return [symbol, isFolded ? excerpt : ""];
}

/** @param {number} step */
function isHidden(step) {
  const { kind, name } = steps[step].statement;
  return isSkipped(step) || state.hiddenAttributes.has(kind === "let" ? kind : name);
}

/** @param {number} step */
const hasRow = (step) => steps[step].statement.kind !== "effect" && (step === state.step || !isHidden(step));

const rootOfFocus = () => (contains(data.part[0], folding.focus) ? data.part[0] : 0);

/** All that the layout depends on, as a text to compare. */
export const settings = () =>
  JSON.stringify([
    [folding.isAllOpen || folding.focus, rootOfFocus(), folding.isTight, ...folding.chosen],
    [state.showsImplied, state.foldsChains, ...state.hiddenAttributes],
    state.step >= 0 && isHidden(state.step) && state.step,
  ]);

/** Rows go by their kind, and attributes then by their name. @param {number} step */
function rankOf(step) {
  const { kind, name } = steps[step].statement;
  return kind === "let" ? kind : kind + name;
}

/** @type {(node: number, depth: number, isOpen: boolean) => Box} */
function measured(node, depth, isOpen) {
  let [last, rows] = [node, nodes[node].owned.filter(hasRow)];
  while (state.foldsChains && nodes[last].children.length === 1 && !nodes[last + 1].isToken)
    rows = rows.concat(nodes[++last].owned.filter(hasRow));
  rows.sort((a, b) => Number(rankOf(a) > rankOf(b)) - Number(rankOf(a) < rankOf(b)) || a - b);
  const [tops, lengths] = [[0], [2, headingOf({ node, last }, !isOpen).join("").length]];
  for (const step of rows) {
    const lines = linesOf(step);
    tops.push(tops[tops.length - 1] + lines.length);
    lengths.push(...lines.map((line, at) => line.length + (at === 0 ? keyOf(step, rows).length + 3 : 0)));
  }
  const width = Math.max(...lengths) * CHARACTER + 2 * PADDING;
  const height = HEADING + (rows.length > 0 ? tops[rows.length] * ROW + 9 : 0);
  return { node, last, children: [], rows, tops, depth, x: 0, y: 0, width, height };
}

/** The boxes of the unfolded tree, in preorder. */
function unfolded() {
  /** @type {Box[]} */
  const boxes = [];
  /** @type {[node: number, parent: Box | null, isInOpenPart: boolean][]} */
  const waiting = [[rootOfFocus(), null, folding.isAllOpen]];
  for (let next; (next = waiting.pop());) {
    const [node, parent, isInOpenPart] = next;
    const isOpen = folding.chosen.get(node) ?? (isInOpenPart || contains(node, folding.focus));
    const box = measured(node, parent ? parent.depth + 1 : 0, isOpen);
    boxes.push(box);
    parent?.children.push(box);
    if (!isOpen) continue;
    const isWhole = isInOpenPart || (!folding.isTight && nodes[node].after - node <= SMALL);
    for (const child of nodes[box.last].children.toReversed()) waiting.push([child, box, isWhole]);
  }
  return boxes;
}

/** Puts `right` just clear of `left`. Gives their joint outline, and how far `right` moved.
 * @type {(left: Outline, right: Outline) => [Outline, number]}
 */
function joined(left, right) {
  const shared = Math.min(left.edges.length, right.edges.length);
  /** @type {(outline: Outline, depth: number) => number[]} */
  const at = ({ edges }, depth) => edges[edges.length - 1 - depth];
  let distance = shared > 0 ? -Infinity : 0;
  for (let depth = 0; depth < shared; depth++) {
    distance = Math.max(
      distance,
      at(left, depth)[1] + left.shift + SIBLING_GAP - at(right, depth)[0] - right.shift,
    );
  }
  right.shift += distance;
  const [tall, low] = left.edges.length >= right.edges.length ? [left, right] : [right, left];
  for (let depth = 0; depth < shared; depth++) {
    const [own, other] = [at(tall, depth), at(low, depth)];
    own[0] = Math.min(own[0], other[0] + low.shift - tall.shift);
    own[1] = Math.max(own[1], other[1] + low.shift - tall.shift);
  }
  return [tall, distance];
}

/** Lays the tree out tidily, in time that is linear in what is unfolded. Gives the box of each node. */
export function layOut() {
  const boxes = unfolded();
  /** @type {Outline[]} */
  const finished = [];
  for (const box of boxes.toReversed()) {
    /** @type {Outline} */
    let outline = { edges: [], shift: 0 };
    for (const child of box.children) [outline, child.x] = joined(outline, finished.pop() ?? outline);
    const middle = (box.children.at(-1)?.x ?? 0) / 2;
    for (const child of box.children) child.x -= middle;
    outline.shift -= middle;
    outline.edges.push([-box.width / 2 - outline.shift, box.width / 2 - outline.shift]);
    finished.push(outline);
  }
  /** @type {number[]} */
  const heights = [];
  for (const { depth, height } of boxes) heights[depth] = Math.max(heights[depth] ?? 0, height);
  for (const box of boxes) {
    for (const child of box.children)
      [child.x, child.y] = [box.x + child.x, box.y + heights[box.depth] + LEVEL_GAP];
  }
  /** @type {Map<number, Box>} */
  const homes = new Map();
  for (const box of boxes) for (let node = box.node; node <= box.last; node++) homes.set(node, box);
  return homes;
}
