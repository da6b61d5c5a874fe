/** @import { Packed, Point } from "./types.js" */

const KINDS = { f4: Float32Array, f8: Float64Array, i4: Int32Array };

/** @param {Packed} packed */
export function unpacked({ dtype, bdata }) {
  const text = atob(bdata);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new KINDS[dtype](bytes.buffer);
}

/** An array from Python, read as rows of one or more points. */
export class Rows {
  /** @type {ArrayLike<number> | null} */
  #values = null;

  /** @param {Packed} packed */
  constructor(packed) {
    const { shape = [] } = packed;
    this.packed = packed;
    this.length = shape[0];
    this.count = shape.length === 3 ? shape[1] : 1;
    this.dimension = shape[shape.length - 1];
  }

  /**
   * Return the points of a row. Between two rows they are blended, and past the last they rest.
   * @param {number} position
   */
  at(position) {
    const place = Math.min(Math.max(position, 0), this.length - 1);
    const row = Math.floor(place);
    const fraction = place - row;
    return Array.from({ length: this.count }, (_, k) => {
      const here = this.point(row, k);
      return fraction > 0
        ? this.point(row + 1, k).map((next, axis) => here[axis] + fraction * (next - here[axis]))
        : here;
    });
  }

  /** @param {number} row @returns {Point} */
  point(row, k = 0) {
    const start = (row * this.count + k) * this.dimension;
    const values = (this.#values ??= unpacked(this.packed)); // many marks are never shown
    const point = [];
    for (let axis = 0; axis < this.dimension; axis++) point.push(values[start + axis]);
    return point;
  }

  /** Return the first point of each row before `end`. */
  firsts(end = this.length) {
    return Array.from({ length: Math.min(end, this.length) }, (_, row) => this.point(row));
  }
}
