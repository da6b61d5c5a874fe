/** The things in a picture that can be dragged, by mouse, touch or arrow keys, or hovered over. */

/** @import { Change, Handle, Point, Send } from "./types.js" */
/** @import { Plot } from "./plot.js" */
import { plainText, setAttributes, setChildren } from "./dom.js";
import { clipped, isNear, WORLD } from "./pen.js";
import { Rows } from "./rows.js";

export const SVG = "http://www.w3.org/2000/svg";
/** @type {Record<string, number[]>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const RING = 13; // the radius of a ring, in pixels
const NUDGE = 8; // pixels for each press of an arrow key

/** Lay an SVG over the inside of the axes, in the picture's pixels. @param {SVGElement} node @param {{ area: number[] }} frame */
export function layOver(node, { area: [left, top, width, height] }) {
  Object.assign(node.style, { left: `${left}px`, top: `${top}px` });
  setAttributes(node, { width, height, viewBox: `${left} ${top} ${width} ${height}` });
}

/** @param {Element} node @param {MouseEvent} event */
export function pixelIn(node, event) {
  const corner = node.getBoundingClientRect();
  return [event.clientX - corner.left, event.clientY - corner.top];
}

export class Handles {
  node = document.createElementNS(SVG, "svg");
  /** @type {Map<string, Grip>} */
  #grips = new Map();

  /** @param {Plot} plot @param {Send | null} send @param {{ light: (owner: number | null) => void, hold: (isHeld: boolean) => void }} panel */
  constructor(plot, send, panel) {
    this.plot = plot;
    this.send = send;
    this.panel = panel;
    this.node.classList.add("handles");
    // A handle lies over the plot, and must not keep the wheel from zooming it.
    this.node.addEventListener("wheel", (event) => {
      const copy = new WheelEvent("wheel", event);
      if (plot.node.querySelector(".nsewdrag")?.dispatchEvent(copy) === false) event.preventDefault();
    });
  }

  /** @param {Handle[]} handles */
  update(handles) {
    const usable = handles.filter((handle) => handle.kind === "constraint" || (handle.field && this.send));
    const old = this.#grips;
    this.#grips = new Map();
    for (const handle of usable) {
      const key = `${handle.kind} ${handle.owner ?? handle.spoke}`;
      this.#grips.set(key, (old.get(key) ?? new Grip(this, handle)).update(handle));
    }
    setChildren(
      this.node,
      [...this.#grips.values()].map((grip) => grip.node),
    );
  }

  /** Put each handle in its place, and return the boxes that the rings cover. */
  place() {
    const { frame } = this.plot;
    if (this.#grips.size === 0 || !frame) return [];
    layOver(this.node, frame);
    return [...this.#grips.values()].flatMap((grip) => grip.place(frame.toPixels));
  }
}

class Grip {
  /** @type {Point[]} */
  points = [];
  /** The drag or the run of key presses in progress. @type {{ pixel: Point, isDrag: boolean } | null} */
  gesture = null;

  /** @param {Handles} layer @param {Handle} handle */
  constructor(layer, handle) {
    this.layer = layer;
    this.handle = handle;
    this.node = document.createElementNS(SVG, handle.kind === "constraint" ? "polyline" : "circle");
    const node = /** @type {SVGElement} */ (this.node);
    node.addEventListener("pointerdown", (event) => this.#grab(event));
    node.addEventListener("pointermove", (event) => this.gesture?.isDrag && this.#moveTo(this.#pixelOf(event)));
    node.addEventListener("keydown", (event) => this.#nudge(event));
    for (const name of ["lostpointercapture", "blur"]) node.addEventListener(name, () => this.#release());
    for (const name of ["pointerenter", "focus"])
      node.addEventListener(name, () => layer.panel.light(handle.owner ?? null));
    for (const name of ["pointerleave", "blur"]) node.addEventListener(name, () => layer.panel.light(null));
  }

  /** @param {Handle} handle */
  update(handle) {
    this.handle = handle;
    this.points = new Rows(handle.points).firsts();
    const canMove = Boolean(handle.field && this.layer.send);
    const label = plainText(handle.label) + (canMove ? ". Drag it, or use the arrow keys." : "");
    const classes = `${handle.kind}${canMove ? " movable" : ""}`;
    setAttributes(this.node, { class: classes, role: canMove ? "button" : "img", tabindex: 0, "aria-label": label });
    return this;
  }

  /** @param {(point: Point) => Point} toPixels */
  place(toPixels) {
    const pixels = this.points.map(toPixels);
    if (this.handle.kind === "constraint") {
      const parts = pixels.slice(1).map((pixel, k) => clipped(pixels[k], pixel, WORLD));
      setAttributes(this.node, { points: [...new Set(parts.flatMap((part) => part ?? []))].join(" ") });
      return [];
    }
    const [x, y] = (this.handle.kind === "start" && this.gesture?.pixel) || pixels.findLast(isNear) || [-99, -99];
    setAttributes(this.node, { cx: x, cy: y, r: RING });
    return [[x - RING, y - RING, x + RING, y + RING]];
  }

  /** @param {PointerEvent} event */
  #pixelOf(event) {
    return pixelIn(this.layer.plot.node, event);
  }

  /** @param {PointerEvent} event */
  #grab(event) {
    if (!this.node.classList.contains("movable") || event.button !== 0) return;
    event.preventDefault();
    this.node.setPointerCapture(event.pointerId);
    this.gesture = { pixel: this.#pixelOf(event), isDrag: true };
    this.layer.panel.hold(true);
  }

  /** @param {KeyboardEvent} event */
  #nudge(event) {
    const [way, { frame }] = [ARROWS[event.key], this.layer.plot];
    if (!way || !frame || !this.node.classList.contains("movable")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!this.gesture) this.layer.panel.hold(true);
    const pixels = this.points.map(frame.toPixels);
    const here =
      this.handle.kind === "constraint" ? pixels[0].map((x, k) => (x + pixels[1][k]) / 2) : pixels[pixels.length - 1];
    this.gesture ??= { pixel: here, isDrag: false };
    this.#moveTo(this.gesture.pixel.map((x, k) => x + way[k] * NUDGE * (event.shiftKey ? 0.2 : 1)));
  }

  /** @param {Point} pixel */
  #moveTo(pixel) {
    const { frame } = this.layer.plot;
    if (!this.gesture || !frame) return;
    this.gesture.pixel = pixel;
    this.layer.send?.(this.#changeFor(frame.pointAt(pixel)), this.gesture);
    this.place(frame.toPixels);
  }

  /** @param {Point} point @returns {Change} */
  #changeFor(point) {
    if (this.handle.kind === "start") return { dragged: point.join() };
    if (this.handle.kind === "target") return { target: [this.handle.spoke, ...point].join() };
    if (this.handle.kind === "objective") return { objective: point.map((x, k) => x - this.points[0][k]).join() };
    return { constraint: [this.handle.owner, ...point].join() };
  }

  #release() {
    if (!this.gesture) return;
    this.gesture = null;
    this.layer.panel.hold(false);
  }
}
