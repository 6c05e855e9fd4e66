// Making elements. The user's text only ever goes into text nodes.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {(tag: string, attributes?: Attributes, ...children: (Node | string)[]) => HTMLElement} */
export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: (Node | string)[]) => SVGElement} */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} selector of an element that page.html has */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @param {Record<string, boolean>} flags */
export const classes = (flags) =>
  Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");

/**
 * The number in `data-NAME` of the element that an event hit, or of one around that.
 * @param {Event} event
 * @param {string} name
 */
export function numberAt(event, name) {
  const found = event.target instanceof Element && event.target.closest(`[data-${name}]`);
  return found ? Number(found.getAttribute(`data-${name}`)) : undefined;
}

const LINE_HEIGHT = 18;

/** A scrolling pane that has elements only for the lines in view. */
export class Lines {
  /**
   * @param {HTMLElement} pane
   * @param {number} count
   * @param {(line: number) => HTMLElement} draw
   */
  constructor(pane, count, draw) {
    this.pane = pane;
    this.count = count;
    this.draw = draw;
    this.sheet = pane.appendChild(html("div"));
    this.sheet.style.height = `${count * LINE_HEIGHT}px`;
    // These two are kept, since reading them after each change would lay the page out again.
    this.top = 0;
    this.height = 0;
    pane.addEventListener("scroll", () => this.measure());
    new ResizeObserver(() => this.measure()).observe(pane);
  }

  measure() {
    [this.top, this.height] = [this.pane.scrollTop, this.pane.clientHeight];
    this.show();
  }

  /** Draws again, after scrolling if need be to bring the lines from `first` to `last` into view. */
  show(first = -1, last = first) {
    const [top, height] = [this.top, this.height || this.pane.clientHeight];
    const [from, to] = [first * LINE_HEIGHT, (last + 1) * LINE_HEIGHT];
    const isInView =
      to - from < height ? top <= from && to <= top + height - LINE_HEIGHT : top < to && from < top + height;
    if (first >= 0 && !isInView) {
      this.pane.scrollTop = from - Math.max(LINE_HEIGHT, (height - (to - from)) / 2);
      this.top = this.pane.scrollTop;
    }

    const start = Math.max(0, Math.floor(this.top / LINE_HEIGHT) - 4);
    const end = Math.min(this.count, start + Math.ceil(height / LINE_HEIGHT) + 8);
    this.sheet.style.paddingTop = `${start * LINE_HEIGHT}px`;
    this.sheet.replaceChildren(...Array.from({ length: end - start }, (_, at) => this.draw(start + at)));
  }
}
