// The tree pane: a camera over the laid-out tree. Only what is in view has elements.

import { find, numberAt, svg } from "./dom.js";
import { arrowEnds, branchesOf, drawArrow, drawBox, drawReferences } from "./drawing.js";
import { folding, layOut, settings } from "./layout.js";
import { contains, nodes, state, steps } from "./model.js";

/**
 * @typedef {import("./layout.js").Box} Box
 * @typedef {{x: number, y: number, zoom: number}} Camera it looks at a point of the tree
 */

const [LEAST_ZOOM, MOST_ZOOM] = [0.08, 3];
/** Below this, text is too small to read, and is left out. */
const READABLE_ZOOM = 0.3;
/** Where a step would need less, only the path to it is unfolded. */
const COMFORTABLE_ZOOM = 0.8;
const MARGIN = 50;
const GLIDE_MS = 220;

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {Iterable<Box>} boxes */
function boundsOf(boxes) {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, right] = [Math.min(left, x - width / 2), Math.max(right, x + width / 2)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y + height)];
  }
  return { left, right, top, bottom };
}

export class TreePane {
  canvas = find("#canvas");
  /** @type {Map<number, Box>} */
  boxes = new Map();
  /** @type {Camera} */
  camera = { x: 0, y: 0, zoom: 1 };
  /** The zoom that the reader has chosen. A step that needs more room takes less. */
  ownZoom = 1;
  frame = 0;
  laidOutFor = "";

  /** @param {import("./panes.js").Go} go */
  constructor(go) {
    let dragged = 0;
    const drag = (/** @type {PointerEvent} */ event) => {
      dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
      const { x, y, zoom } = this.camera;
      if (dragged > 4) this.jump({ x: x - event.movementX / zoom, y: y - event.movementY / zoom, zoom });
    };
    // The elements are drawn anew as the camera moves, so the one that was pressed is noted at once.
    this.canvas.addEventListener("pointerdown", (press) => {
      if (press.button !== 0) return;
      const [fold, step, node] = ["fold", "step", "node"].map((name) => numberAt(press, name));
      dragged = 0;
      this.canvas.setPointerCapture(press.pointerId);
      this.canvas.onpointermove = drag;
      this.canvas.onlostpointercapture = () => (this.canvas.onpointermove = this.canvas.onpointerup = null);
      this.canvas.onpointerup = () => {
        if (dragged > 4 || node === undefined) return;
        if (fold !== undefined) this.toggle(fold);
        else go(step, nodes[node].isToken ? nodes[node].parent : node);
      };
    });
    this.canvas.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        const { left, top, width, height } = this.canvas.getBoundingClientRect();
        const factor = Math.exp(
          -clamp(event.deltaY * (event.deltaMode ? 30 : 1), -100, 100) / (event.ctrlKey ? 150 : 500),
        );
        this.zoomBy(factor, event.clientX - left - width / 2, event.clientY - top - height / 2);
      },
      { passive: false },
    );
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  /** Unfolds the tree around the current step, and brings that into view. */
  follow() {
    const isOfStep =
      state.step >= 0 && [steps[state.step].node, steps[state.step].owner].includes(state.selected);
    folding.focus = isOfStep ? steps[state.step].node : state.selected;
    for (const [node, isOpen] of folding.chosen)
      if (!isOpen && contains(node, folding.focus)) folding.chosen.delete(node);
    const isFirst = this.boxes.size === 0;
    const around = (/** @type {boolean} */ isTight) => {
      folding.isTight = isTight;
      this.rearrange(folding.focus);
      const { target, sources } = arrowEnds(this.boxes);
      const others = isOfStep ? [target ?? [], sources].flat().map(({ box }) => box) : [];
      return [this.boxes.get(state.selected) ?? [], others].flat();
    };
    let wanted = around(false);
    if (this.fitting(wanted).zoom < COMFORTABLE_ZOOM) wanted = around(true);
    const from = isFirst ? this.opening(wanted) : this.camera;
    if (isFirst) this.ownZoom = from.zoom;
    const zoom = Math.min(this.ownZoom, Math.max(this.fitting(wanted, MOST_ZOOM).zoom, READABLE_ZOOM));
    // If even that does not show them all, the value that the step gives comes first.
    const main = isOfStep ? [arrowEnds(this.boxes).target?.box ?? []].flat() : wanted;
    const to = this.showing(main, this.showing(wanted, { ...from, zoom }));
    if (isFirst) this.jump(to);
    else this.glide(to);
  }

  /** All of the tree if that can be read, and otherwise its part around these boxes. @param {Box[]} boxes */
  opening(boxes) {
    const whole = this.fitting(this.boxes.values());
    if (whole.zoom >= 0.7) return whole;
    const around = this.fitting(boxes);
    const top = this.canvas.clientHeight / 2 - MARGIN / 2;
    return { x: around.x, y: Math.max(around.y, top), zoom: 1 };
  }

  /** Lays the tree out again, so that a node, or the nearest shown one above it, stays where it is.
   * @param {number} anchor
   */
  rearrange(anchor) {
    if (this.laidOutFor === settings()) return;
    const before = this.boxes;
    [this.boxes, this.laidOutFor] = [layOut(), settings()];
    for (let node = anchor; node >= 0; node = nodes[node].parent) {
      const [old, now] = [before.get(node), this.boxes.get(node)];
      if (!old || !now) continue;
      this.camera = { ...this.camera, x: this.camera.x + now.x - old.x, y: this.camera.y + now.y - old.y };
      break;
    }
  }

  /** @param {number} node */
  toggle(node) {
    folding.chosen.set(this.boxes.get(node)?.node ?? node, this.boxes.get(node)?.children.length === 0);
    this.rearrange(node);
    this.jump(this.camera);
  }

  /** The camera after the least move that shows these boxes. @type {(boxes: Box[], camera: Camera) => Camera} */
  showing(boxes, { x, y, zoom }) {
    const { left, right, top, bottom } = boundsOf(boxes);
    /** @type {(at: number, low: number, high: number, size: number) => number} */
    const moved = (at, low, high, size) => {
      const reach = size / 2 / zoom - MARGIN / 2 + 1;
      return high - reach <= at && at <= low + reach ? at : (low + high) / 2;
    };
    return {
      x: moved(x, left, right, this.canvas.clientWidth),
      y: moved(y, top, bottom, this.canvas.clientHeight),
      zoom,
    };
  }

  /** @type {(boxes: Iterable<Box>, mostZoom?: number) => Camera} */
  fitting(boxes, mostZoom = 1.25) {
    const { left, right, top, bottom } = boundsOf(boxes);
    const { clientWidth, clientHeight } = this.canvas;
    const zoom = Math.min(clientWidth / (right - left + MARGIN), clientHeight / (bottom - top + MARGIN));
    return { x: (left + right) / 2, y: (top + bottom) / 2, zoom: clamp(zoom, LEAST_ZOOM, mostZoom) };
  }

  /** Of a tree that is too large for that, it shows the part around the step. */
  fit() {
    const whole = this.fitting(this.boxes.values());
    this.ownZoom = whole.zoom;
    this.glide(this.showing([this.boxes.get(folding.focus) ?? []].flat(), whole));
  }

  /** The point at that offset from the middle of the pane stays where it is. @param {number} factor */
  zoomBy(factor, across = 0, down = 0) {
    const { x, y, zoom } = this.camera;
    const next = (this.ownZoom = clamp(zoom * factor, LEAST_ZOOM, MOST_ZOOM));
    this.jump({ x: x + across / zoom - across / next, y: y + down / zoom - down / next, zoom: next });
  }

  /** @param {Camera} camera */
  jump(camera) {
    cancelAnimationFrame(this.frame);
    this.camera = camera;
    this.draw();
  }

  /** @param {Camera} to */
  glide(to) {
    const [from, started] = [this.camera, performance.now()];
    const distance = Math.hypot(to.x - from.x, to.y - from.y) * to.zoom;
    const isStill = distance === 0 && to.zoom === from.zoom;
    if (isStill || distance > 2000 || matchMedia("(prefers-reduced-motion)").matches) return this.jump(to);
    const advance = () => {
      const left = (1 - Math.min((performance.now() - started) / GLIDE_MS, 1)) ** 3;
      const between = (/** @type {keyof Camera} */ key) => to[key] + (from[key] - to[key]) * left;
      this.jump({ x: between("x"), y: between("y"), zoom: between("zoom") });
      if (left > 0) this.frame = requestAnimationFrame(advance);
    };
    return advance();
  }

  draw() {
    const { x, y, zoom } = this.camera;
    const [halfWidth, halfHeight] = [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2];
    /** @type {(left: number, right: number, top: number, bottom: number) => boolean} */
    const isInView = (left, right, top, bottom) =>
      (left - x) * zoom < halfWidth &&
      (x - right) * zoom < halfWidth &&
      (top - y) * zoom < halfHeight &&
      (y - bottom) * zoom < halfHeight;
    const { target, sources } = arrowEnds(this.boxes);
    const shapes = document.createDocumentFragment();
    let branches = "";
    for (const [node, box] of this.boxes) {
      if (node !== box.node) continue;
      const [first, last] = [box.children[0], box.children[box.children.length - 1]];
      if (first && isInView(first.x - 1, last.x + 1, box.y, first.y)) branches += branchesOf(box);
      if (isInView(box.x - box.width / 2, box.x + box.width / 2, box.y, box.y + box.height + 8)) {
        shapes.append(drawBox(box, sources, zoom >= READABLE_ZOOM));
      }
    }
    for (const arrow of drawReferences(this.boxes)) shapes.append(arrow);
    if (target) shapes.append(...sources.map((source) => drawArrow(source, target)));
    const world = find("#world");
    world.setAttribute(
      "transform",
      `translate(${halfWidth - x * zoom} ${halfHeight - y * zoom}) scale(${zoom})`,
    );
    world.replaceChildren(svg("path", { class: "branch", d: branches }), shapes);
  }
}
