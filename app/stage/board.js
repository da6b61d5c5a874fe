/** The corners of a drawing, which are set, moved and deleted by mouse, touch or keyboard. Python judges each change. */

/** @import { BoardState, Point, Send } from "./types.js" */
/** @import { Plot } from "./plot.js" */
import { setAttributes, setChildren } from "./dom.js";
import { ARROWS, layOver, pixelIn, SVG } from "./handles.js";

const RADIUS = 9; // of what is seen of a grip, in pixels
const SLIP = 5; // pixels that the hand may move within a click
const BESIDE = 22; // pixels from a corner to its button

export class Board {
  node = document.createElementNS(SVG, "svg");
  /** @type {BoardState | null} */
  #state = null;
  /** @type {SVGElement[]} */
  #corners = [];
  /** @type {SVGElement[]} */
  #middles = [];
  /** The corner that has the button which deletes it. @type {number | null} */
  #chosen = null;
  /** Where the keyboard would set a corner. */
  #cross = [1, 1];
  #wantsFocus = false;
  #paper = document.createElementNS(SVG, "rect");
  #cursor = grip("cursor", "+");
  #remover = grip("remover", "×", "Delete this corner");
  #refusal = grip("refusal", "✕");

  /** @param {Plot} plot @param {Send | null} send @param {(isHeld: boolean) => void} hold */
  constructor(plot, send, hold) {
    this.plot = plot;
    this.send = send;
    this.hold = hold;
    this.node.classList.add("board");
    setAttributes(this.#paper, { class: "paper", x: -1e4, y: -1e4, width: 2e4, height: 2e4 });
    this.#paper.addEventListener("click", (event) => this.#edit("add", 0, this.#pointOf(event)));
    this.#remover.addEventListener("click", () => this.#delete(this.#chosen ?? -1));
    setAttributes(this.#cursor, { role: "button", tabindex: 0 });
    this.#cursor.addEventListener("keydown", (event) => this.#steer(event));
    this.#remover.tabIndex = -1; // the keyboard has Delete
  }

  /** @param {BoardState | null} state */
  update(state) {
    const [before, hadFocus] = [this.#state, this.node.contains(document.activeElement)];
    this.#state = state = this.send && state;
    if (state?.corners.length !== before?.corners.length) this.#chosen = null;
    this.#corners = (state?.corners ?? []).map((_, k) => this.#corners[k] ?? this.#corner(k));
    this.#middles = (state?.middles ?? []).map((_, k) => this.#middles[k] ?? this.#middle(k));
    state?.corners.forEach((point, k) => {
      const help = "Drag it, use the arrow keys, or press Delete.";
      this.#corners[k].setAttribute("aria-label", `Corner ${k + 1} at ${point.join(", ")}. ${help}`);
    });
    const under = state?.is_sketch ? [this.#paper, this.#cursor] : [];
    setChildren(this.node, state ? [...under, ...this.#middles, ...this.#corners, this.#remover, this.#refusal] : []);
    this.#refusal.style.display = "none";
    // The keyboard goes to a new sketch, and stays on the board when its corner is deleted.
    this.#wantsFocus =
      Boolean(state?.is_sketch && !before) || (hadFocus && !this.node.contains(document.activeElement));
  }

  /** Put everything in its place, and return the boxes that the grips cover. */
  place() {
    const [{ frame }, state] = [this.plot, this.#state];
    this.node.style.display = frame && state ? "" : "none";
    if (!frame || !state) return [];
    layOver(this.node, frame);
    const pixels = [...state.corners, ...state.middles].map(frame.toPixels);
    [...this.#corners, ...this.#middles].forEach((node, k) => moveTo(node, pixels[k]));
    moveTo(this.#cursor, frame.toPixels(this.#cross));
    this.#cursor.setAttribute("aria-label", `New corner at ${this.#cross.join(", ")}. Use the arrow keys, then Enter.`);
    this.#remover.style.display = this.#chosen === null ? "none" : "";
    if (this.#chosen !== null) moveTo(this.#remover, inside(pixels[this.#chosen], frame.area));
    if (this.#wantsFocus) (state.is_sketch ? this.#cursor : this.#corners[0]).focus({ preventScroll: true });
    this.#wantsFocus = false;
    return pixels.map(([x, y]) => [x - RADIUS, y - RADIUS, x + RADIUS, y + RADIUS]);
  }

  /** @param {number} k */
  #corner(k) {
    const node = grip("corner movable", "", "Corner");
    const choose = () => {
      const { corners = [], is_sketch } = this.#state ?? {};
      if (is_sketch && k === 0 && corners.length > 2) return this.#edit("add", 0, corners[0]);
      this.#chosen = this.#chosen === k ? null : k;
      this.place();
    };
    this.#listen(node, choose, (point, drag) => this.#edit("move", k, point, drag));
    node.addEventListener("keydown", (event) => {
      const way = this.#wayOf(event);
      if (way) this.#edit("shift", k, way);
      if (["Delete", "Backspace"].includes(event.key)) this.#delete(k);
    });
    return node;
  }

  /** @param {number} k */
  #middle(k) {
    const node = grip("middle movable", "+", `Add a corner on edge ${k + 1}`);
    const split = () => this.#edit("split", k, this.#state?.middles[k] ?? []);
    this.#listen(node, split, (point, drag) => this.#edit("insert", k, point, drag));
    return node;
  }

  /** Tell a grip's click from its drag. @param {SVGElement} node @param {() => void} clicked @param {(point: Point, drag: object) => void} dragged */
  #listen(node, clicked, dragged) {
    /** @type {{ from: Point, hasMoved: boolean } | null} */
    let drag = null;
    node.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      node.setPointerCapture(event.pointerId);
      drag = { from: [event.clientX, event.clientY], hasMoved: false };
    });
    node.addEventListener("pointermove", (event) => {
      if (!drag || (!drag.hasMoved && Math.hypot(event.clientX - drag.from[0], event.clientY - drag.from[1]) < SLIP))
        return;
      if (!drag.hasMoved) this.hold(true);
      drag.hasMoved = true;
      dragged(this.#pointOf(event), drag);
    });
    node.addEventListener("pointerup", () => drag && !drag.hasMoved && clicked());
    node.addEventListener("lostpointercapture", () => {
      if (drag?.hasMoved) this.hold(false);
      drag = null;
    });
    node.addEventListener("keydown", (event) => isPress(event) && clicked());
  }

  /** @param {KeyboardEvent} event */
  #steer(event) {
    const [way, ranges] = [this.#wayOf(event), this.plot.frame?.ranges ?? []];
    const next = this.#cross.map((value, k) => value + (way?.[k] ?? 0));
    if (ranges.every(([low, high], k) => low < next[k] && next[k] < high)) this.#cross = next;
    if (isPress(event)) this.#edit("add", 0, this.#cross);
    this.place();
  }

  /** Return the step on the grid for an arrow key, which then does not move the playhead. @param {KeyboardEvent} event */
  #wayOf(event) {
    const [way, grid] = [ARROWS[event.key], this.#state?.grid ?? 0];
    if (way) consume(event);
    return way && [way[0] * grid, -way[1] * grid];
  }

  /** @param {MouseEvent} event */
  #pointOf(event) {
    return this.plot.frame?.pointAt(pixelIn(this.plot.node, event)) ?? [];
  }

  /** @param {number} k */
  #delete(k) {
    this.#edit("delete", k, this.#state?.corners[k] ?? []);
  }

  /** Send a change, and mark its place if it is refused. @param {string} name @param {number} k @param {Point} point @param {object} [drag] */
  async #edit(name, k, point, drag) {
    if (!(await this.send?.({ corner: [name, k, ...point].join() }, drag)) || !this.plot.frame) return;
    const from = name === "shift" ? (this.#state?.corners[k] ?? [0, 0]) : [0, 0];
    moveTo(this.#refusal, this.plot.frame.toPixels(point.map((value, axis) => from[axis] + value)));
    this.#refusal.style.display = "";
  }
}

/** Make a disc with a sign on it, and a larger one that takes the finger. @param {string} classes @param {string} sign @param {string} [label] */
function grip(classes, sign, label) {
  const node = document.createElementNS(SVG, "g");
  node.innerHTML = `<circle class="reach" r="${RADIUS + 5}"/><circle r="${RADIUS}"/><text aria-hidden="true">${sign}</text>`;
  setAttributes(node, { class: classes, ...(label ? { role: "button", tabindex: 0, "aria-label": label } : {}) });
  return node;
}

/** @param {SVGElement} node @param {Point} pixel */
function moveTo(node, [x, y]) {
  node.setAttribute("transform", `translate(${x} ${y})`);
}

/** Return a pixel beside this one, above and to the right unless the picture ends there. @param {Point} pixel @param {number[]} area */
function inside([x, y], [left, top, width]) {
  return [x + (x + 2 * BESIDE < left + width ? BESIDE : -BESIDE), y + (y - 2 * BESIDE > top ? -BESIDE : BESIDE)];
}

/** @param {KeyboardEvent} event */
function consume(event) {
  event.preventDefault();
  event.stopPropagation();
}

/** Return whether the key presses a button, which then does not start playback. @param {KeyboardEvent} event */
function isPress(event) {
  const isIt = event.key === "Enter" || event.key === " ";
  if (isIt) consume(event);
  return isIt;
}
