// The shapes of the tree: boxes, branches, and the arrows of the current step.

import { classes, svg } from "./dom.js";
import { HEADING, LEVEL_GAP, PADDING, ROW, folding, headingOf, keyOf, linesOf } from "./layout.js";
import { data, inkOf, isSkipped, nodes, state, steps } from "./model.js";

/**
 * @typedef {import("./layout.js").Box} Box
 * @typedef {{box: Box, row: number}} End of an arrow. Row -1 is the heading
 */

/** Where the current step's value goes, and where the values that it uses stand.
 * @param {Map<number, Box>} boxes
 * @returns {{target: End | undefined, sources: End[]}}
 */
export function arrowEnds(boxes) {
  /** @type {(node: number, step: number) => End[]} */
  const end = (node, step) => {
    const box = boxes.get(node);
    return box ? [{ box, row: box.rows.indexOf(step) }] : [];
  };
  if (state.step < 0) return { target: undefined, sources: [] };
  const { node, owner, inputs } = steps[state.step];
  const home = boxes.get(node);
  const isNeighbour = (/** @type {number} */ other) =>
    [home, ...(home?.children ?? [])].includes(boxes.get(other));
  const sources = inputs.flatMap((input) => {
    if (input < 0) return ~input === node ? [] : end(~input, -1);
    // A copy that is skipped hands the arrow on to what it copies, if that is in the picture.
    let from = input;
    while (isSkipped(from) && steps[from].inputs.length === 1) from = steps[from].inputs[0];
    if (isSkipped(from) && steps[from].inputs.length === 0) return [];
    const isNear =
      Math.abs((boxes.get(steps[from].owner)?.depth ?? Infinity) - (boxes.get(node)?.depth ?? 0)) < 8;
    const isBeside = isNear && (!folding.isTight || isNeighbour(steps[from].owner));
    return isBeside ? end(steps[from].owner, from) : end(steps[input].owner, input);
  });
  /** @type {(a: End, b: End) => boolean} */
  const same = (a, b) => a.box === b.box && a.row === b.row;
  const [target] = end(owner, state.step);
  const isNew = (/** @type {End} */ source, /** @type {number} */ at) =>
    sources.findIndex((other) => same(source, other)) === at && !(target && same(source, target));
  return { target, sources: sources.filter(isNew) };
}

/** From each value that has been computed to the nodes that it refers to, where both are shown.
 * @param {Map<number, Box>} boxes
 */
export function drawReferences(boxes) {
  return Object.entries(data.referents).flatMap(([key, referents]) => {
    const [step, box] = [Number(key), boxes.get(steps[Number(key)].owner)];
    if (!box?.rows.includes(step) || step > state.step) return [];
    const others = referents.flatMap((node) => boxes.get(node) ?? []).filter((other) => other !== box);
    const from = { box, row: box.rows.indexOf(step) };
    return others.map((other) => drawArrow(from, { box: other, row: -1 }, "arrow reference"));
  });
}

/** @param {End} end */
const heightOf = ({ box, row }) => box.y + (row < 0 ? HEADING / 2 : HEADING + 3 + (box.tops[row] + 0.5) * ROW);

/** It leaves and enters by the sides of the boxes, where the rows are.
 * @type {(from: End, to: End, style?: string) => SVGElement}
 */
export function drawArrow(from, to, style = "arrow") {
  const [y1, y2, across] = [heightOf(from), heightOf(to), to.box.x - from.box.x];
  const room = Math.abs(across) - (from.box.width + to.box.width) / 2;
  const areFacing = room > 50 || (room > 0 && from.box.depth === to.box.depth);
  const toSide = from.box === to.box || Math.abs(across) < 1 ? 1 : -Math.sign(across);
  const fromSide = areFacing ? -toSide : toSide;
  const [x1, x2] = [from.box.x + (fromSide * from.box.width) / 2, to.box.x + (toSide * to.box.width) / 2];
  const reach = areFacing ? Math.max(room / 2, 22) : Math.min(26 + Math.abs(y2 - y1) / 5, 70);
  const outermost = toSide * Math.max(toSide * x1, toSide * x2) + toSide * reach;
  const [c1, c2] = areFacing ? [x1 + fromSide * reach, x2 + toSide * reach] : [outermost, outermost];
  return svg("path", { class: style, d: `M${x1} ${y1}C${c1} ${y1} ${c2} ${y2} ${x2} ${y2}` });
}

/** They fork below the parent's whole level, so that they cross no taller box. @param {Box} box */
export function branchesOf({ x, y, height, children }) {
  const fork = children[0].y - LEVEL_GAP;
  return `M${x} ${y + height}V${fork}${children.map((child) => `M${x} ${fork}L${child.x} ${child.y}`).join("")}`;
}

/** @type {(box: Box, row: number, isUsed: boolean) => SVGElement} */
function drawRow({ rows, tops, width }, row, used) {
  const step = rows[row];
  const { statement, value } = steps[step];
  const [top, future] = [HEADING + 3 + tops[row] * ROW, step > state.step];
  const style = classes({
    row: true,
    implied: statement.isImplied,
    current: step === state.step,
    used,
    future,
  });
  const key = svg("tspan", { class: inkOf(statement) }, keyOf(step, rows));
  const [first, ...fields] = linesOf(step);
  const hint = future ? `Step ${step + 1} computes this` : `Step ${step + 1}: ${value}`;
  return svg(
    "g",
    { class: style, "data-step": step },
    svg("title", {}, statement.meaning ? `${statement.name}: ${statement.meaning}\n${hint}` : hint),
    svg("rect", { x: 2, y: top, width: width - 4, height: (fields.length + 1) * ROW, rx: 3 }),
    svg("text", { x: PADDING, y: top + 12.5 }, key, future ? "" : ` = ${first}`),
    ...fields.map((line, at) =>
      svg("text", { x: PADDING, y: top + 12.5 + (at + 1) * ROW }, future ? line.split(" = ")[0] : line),
    ),
  );
}

/** @type {(box: Box, sources: End[], hasText: boolean) => SVGElement} */
export function drawBox(box, sources, hasText) {
  const { node, last, width, height, rows } = box;
  const { isToken, children, role } = nodes[last];
  const has = (/** @type {number} */ other) => node <= other && other <= last;
  const isUsed = (/** @type {number} */ row) =>
    sources.some((source) => source.box === box && source.row === row);
  const current = has(steps[state.step]?.owner) && !rows.includes(state.step);
  const style = classes({
    node: true,
    token: isToken && role !== "stand-in",
    forwarded: role !== "written",
    selected: has(state.selected),
    used: isUsed(-1),
    current,
  });
  const group = svg(
    "g",
    { class: style, "data-node": last, transform: `translate(${box.x - width / 2} ${box.y})` },
    svg("rect", { class: "box", width, height, rx: isToken ? 12 : 5 }),
  );
  if (!hasText) return group;

  const folded = box.children.length < children.length;
  const [symbol, remark] = headingOf(box, folded);
  group.append(
    svg("text", { class: "heading", x: width / 2, y: 16 }, symbol, svg("tspan", { class: "faint" }, remark)),
  );
  if (rows.length > 0) group.append(svg("path", { class: "rule", d: `M1 ${HEADING}H${width - 1}` }));
  group.append(...rows.map((_, row) => drawRow(box, row, isUsed(row))));
  if (children.length > 0) {
    const place = `translate(${width / 2} ${height + 2})`;
    const sign = svg("path", { d: folded ? "M-3 0h6M0-3v6" : "M-3 0h6" });
    const parts = [svg("title", {}, folded ? "Unfold" : "Fold"), svg("circle", { r: 6 }), sign];
    group.append(
      svg("g", { class: classes({ toggle: true, folded }), "data-fold": node, transform: place }, ...parts),
    );
  }
  return group;
}
