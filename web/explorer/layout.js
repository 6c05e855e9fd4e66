// Which nodes of the tree are unfolded, and where each of them stands.

import { contains, cut, isSkipped, markOf, nodes, state, steps, textOf } from "./model.js";

/**
 * @typedef {object} Box
 * @property {number} node
 * @property {Box[]} children none if it is folded
 * @property {number[]} rows the steps whose values it shows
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
};

/** @param {number} step */
export const keyOf = (step) => `${markOf(steps[step].statement)} ${cut(steps[step].statement.name, 16)}`;

/** @param {number} step */
export const valueOf = (step) => cut(steps[step].brief, 36);

/** A node's symbol, and what is said after it. @type {(node: number, isFolded: boolean) => string[]} */
export function headingOf(node, isFolded) {
  const { symbol, isToken, children } = nodes[node];
  if (isToken)
    return symbol.startsWith("'") ? [textOf(node, 20) || symbol, ""] : [symbol, ` ${textOf(node, 20)}`];
  if (children.length === 0) return [symbol, " ε"];
  return [symbol, isFolded ? ` ${textOf(node, 16).replace(/(\\n|\s)+/g, " ")}` : ""];
}

/** @param {number} step */
function isHidden(step) {
  const { kind, name } = steps[step].statement;
  return isSkipped(step) || state.hiddenAttributes.has(kind === "let" ? kind : name);
}

/** @param {number} step */
const hasRow = (step) => steps[step].statement.kind !== "effect" && (step === state.step || !isHidden(step));

/** All that the layout depends on, as a text to compare. */
export const settings = () =>
  JSON.stringify([
    [folding.isAllOpen || folding.focus, ...folding.chosen],
    [state.showsImplied, ...state.hiddenAttributes],
    state.step >= 0 && isHidden(state.step) && state.step,
  ]);

/** Rows go by their kind, and attributes then by their name. @param {number} step */
function rankOf(step) {
  const { kind, name } = steps[step].statement;
  return kind === "let" ? kind : kind + name;
}

/** @type {(node: number, depth: number, isOpen: boolean) => Box} */
function measured(node, depth, isOpen) {
  const rows = nodes[node].owned
    .filter(hasRow)
    .sort((a, b) => Number(rankOf(a) > rankOf(b)) - Number(rankOf(a) < rankOf(b)));
  const lengths = rows.map((step) => keyOf(step).length + 3 + valueOf(step).length);
  const width = Math.max(headingOf(node, !isOpen).join("").length, 2, ...lengths) * CHARACTER + 2 * PADDING;
  const height = HEADING + (rows.length > 0 ? rows.length * ROW + 9 : 0);
  return { node, children: [], rows, depth, x: 0, y: 0, width, height };
}

/** The boxes of the unfolded tree, in preorder. */
function unfolded() {
  /** @type {Box[]} */
  const boxes = [];
  /** @type {[node: number, parent: Box | null, isInOpenPart: boolean][]} */
  const waiting = [[0, null, folding.isAllOpen]];
  for (let next; (next = waiting.pop());) {
    const [node, parent, isInOpenPart] = next;
    const isOpen = folding.chosen.get(node) ?? (isInOpenPart || contains(node, folding.focus));
    const box = measured(node, parent ? parent.depth + 1 : 0, isOpen);
    boxes.push(box);
    parent?.children.push(box);
    if (!isOpen) continue;
    const isWhole = isInOpenPart || nodes[node].after - node <= SMALL;
    for (const child of nodes[node].children.toReversed()) waiting.push([child, box, isWhole]);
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

/** Lays the tree out tidily, in time that is linear in what is unfolded. */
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
  return new Map(boxes.map((box) => [box.node, box]));
}
