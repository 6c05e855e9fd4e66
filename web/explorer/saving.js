// Saves shapes of the tree as an SVG file that needs neither the page nor its style sheet.

import { find, html, svg } from "./dom.js";

const PROPERTIES = [
  "fill", "stroke", "stroke-width", "stroke-dasharray", "opacity", "font-family", "font-size", "font-style", "font-weight", "text-anchor",
]; // prettier-ignore

const BORDER = 8;

/** All that the canvas has elements for, which is each box in view and its branches. */
export function savePicture() {
  const canvas = find("#canvas");
  const copy = /** @type {SVGElement} */ (/** @type {Node} */ (canvas).cloneNode(true));
  const copies = copy.querySelectorAll("*");
  canvas.querySelectorAll("*").forEach((original, at) => {
    const style = getComputedStyle(original);
    for (const name of PROPERTIES) copies[at].setAttribute(name, style.getPropertyValue(name));
    if (original.matches(".arrow")) copies[at].setAttribute("marker-end", "url(#head)");
  });
  for (const control of copy.querySelectorAll(".toggle:not(.folded)")) control.remove();
  copy.querySelector("#world")?.removeAttribute("transform");

  const world = /** @type {SVGGraphicsElement} */ (/** @type {Element} */ (find("#world")));
  const back = world.getScreenCTM()?.inverse();
  const corners = [...canvas.querySelectorAll(".node, .arrow")].flatMap((shape) => {
    const { left, top, right, bottom } = shape.getBoundingClientRect();
    return [new DOMPoint(left, top), new DOMPoint(right, bottom)].map((it) => it.matrixTransform(back));
  });
  if (corners.length === 0) return;
  const [[x, width], [y, height]] = [corners.map((it) => it.x), corners.map((it) => it.y)].map((all) => {
    const [low, high] = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
    return [low - BORDER, high - low + 2 * BORDER].map(Math.round);
  });
  const paper = svg("rect", { x, y, width, height, fill: getComputedStyle(find("#tree")).backgroundColor });
  const picture = svg("svg", { width, height, viewBox: `${x} ${y} ${width} ${height}` }, paper, ...copy.children);
  picture.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");

  const file = new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" });
  const href = URL.createObjectURL(file);
  html("a", { href, download: `${find("h1").textContent}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
