/** Which parts of a panel are taken, by ink or by a label. The panel is cut into small cells. */

/** @import { Point } from "./types.js" */
import { clipped } from "./pen.js";

const CELL = 2; // pixels
const SPACING = 2; // pixels that keep two words in a row from being read as one
const [INK, DOT, LABEL] = [1, 2, 4];

export class Room {
  /** @param {number[]} size Of the panel. */
  constructor(size) {
    this.size = size;
    this.columns = Math.ceil(size[0] / CELL) + 1;
    this.rows = Math.ceil(size[1] / CELL) + 1;
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  /** Take what a pen of this width covers along a line, within a box. @param {Point[]} pixels @param {number} width @param {number[]} box */
  addLine(pixels, width, box) {
    let from = pixels[0];
    for (const to of pixels) {
      if (Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1]) < CELL / 2) continue; // a run crowds at its end
      const part = clipped(from, to, box);
      if (part)
        for (const pixel of along(part[0], part[1], Math.max(CELL, width / 2))) this.addSpot(pixel, width / 2, INK);
      from = to;
    }
  }

  /** @param {Point} pixel @param {number} radius */
  addSpot([x, y], radius, kind = DOT) {
    this.#take(x - radius, y - radius, x + radius, y + radius, kind);
  }

  /** @param {number[]} box Left, top, right and bottom. */
  addBox([left, top, right, bottom]) {
    this.#take(left, top, right, bottom, INK);
  }

  /** @param {number[]} box */
  addLabel([left, top, right, bottom]) {
    this.#take(left - SPACING, top, right + SPACING, bottom, LABEL);
  }

  /** @param {number} left @param {number} top @param {number} right @param {number} bottom @param {number} kind */
  #take(left, top, right, bottom, kind) {
    const [first, last] = [Math.max(0, Math.floor(left / CELL)), Math.min(this.columns - 1, Math.floor(right / CELL))];
    for (let row = Math.max(0, Math.floor(top / CELL)); row <= bottom / CELL && row < this.rows; row++) {
      for (let column = first; column <= last; column++) this.cells[row * this.columns + column] |= kind;
    }
  }

  /** Return whether a box lies within the panel and touches nothing. @param {number[]} box */
  isFree([left, top, right, bottom]) {
    if (!(left >= 0 && top >= 0 && right <= this.size[0] && bottom <= this.size[1])) return false;
    for (let row = Math.floor(top / CELL); row <= bottom / CELL; row++) {
      for (let column = Math.floor(left / CELL); column <= right / CELL; column++) {
        if (this.cells[row * this.columns + column]) return false;
      }
    }
    return true;
  }

  /** Return what a line runs over after its first `skipped` pixels. @param {Point[]} ends @param {number} skipped */
  beneath([from, to], skipped) {
    const cells = along(from, to, CELL).map(
      ([x, y]) => this.cells[Math.floor(y / CELL) * this.columns + Math.floor(x / CELL)],
    );
    const rest = cells.slice(Math.round(skipped / CELL));
    const inked = rest.filter(Boolean).length / Math.max(1, rest.length);
    return { hasLabel: cells.some((cell) => cell & LABEL), hasDot: rest.some((cell) => cell & DOT), inked };
  }
}

/** Return points on a segment, at most `stride` apart. @param {Point} from @param {Point} to @param {number} stride */
function along(from, to, stride) {
  const count = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / stride) || 1;
  const points = [];
  for (let k = 0; k <= count; k++) {
    points.push([from[0] + (k / count) * (to[0] - from[0]), from[1] + (k / count) * (to[1] - from[1])]);
  }
  return points;
}
