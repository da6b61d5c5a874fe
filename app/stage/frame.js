/** Where a flat figure lies in its panel. Plotly, the canvas and the labels all take their places from it. */

/** @import { Json, Label, Look, Point } from "./types.js" */
import { heightOf, widthOf } from "./lettering.js";
import { ticksOf } from "./ticks.js";

const MOST_WIDENING = 1.2; // equal scales widen an axis by this much at most, and beyond it the frame shrinks
const [TICK_GAP, TITLE_GAP] = [4, 5]; // pixels

/**
 * @typedef {object} Sight What is to be seen.
 * @property {number[][]} ranges
 * @property {boolean} isEqual Whether both axes have the same scale.
 * @property {boolean} [isExact] The frame then takes the shape of the ranges, and never widens them.
 * @property {number[][] | null} [window] Other ranges, to be shown within the same frame.
 * @property {boolean} [hidesTicks]
 */

export class Frame {
  /** Left, top, width and height of the area inside the axes. */
  area = [0, 0, 0, 0];
  /** @type {number[][]} */
  ranges = [];
  /** @type {import("./ticks.js").Tick[][]} */
  ticks = [];

  /** @param {Json} layout @param {number[]} size @param {Look} look @param {Sight} sight */
  constructor(layout, size, look, sight) {
    /** @type {Json[]} */
    this.axes = [layout.xaxis, layout.yaxis];
    this.size = size;
    this.look = look;
    this.sight = sight;
    this.tickWidth = (sight.window ? 3 : 1.2) * look.size; // a moving window's ticks change, and the frame must not
    this.#fit();
    if (this.#widestTick() <= this.tickWidth) return;
    this.tickWidth = this.#widestTick();
    this.#fit();
  }

  get #tickHeight() {
    return heightOf(this.axes[0].type === "log" ? "10<sup>2</sup>" : "0", this.look);
  }

  #widestTick() {
    return Math.max(0, ...this.ticks[1].map(({ text }) => widthOf(text, this.look)));
  }

  #fit() {
    const { ranges, isEqual, isExact, window } = this.sight;
    const em = this.look.size;
    const [bottom, left] = this.axes.map((axis, k) =>
      axis.visible === false
        ? 2
        : (k ? this.tickWidth : this.#tickHeight) + TICK_GAP + (axis.title.text ? 1.4 * em + TITLE_GAP : 2),
    );
    const room = [this.size[0] - left - 0.6 * em, this.size[1] - bottom - 0.4 * em].map((each) => Math.max(8, each));
    let lengths = room;
    if (isEqual && this.axes.some((axis) => axis.visible !== false)) {
      const widening = isExact || this.axes[0].constrain === "domain" ? 1 : MOST_WIDENING;
      const scale = Math.min(...room.map((length, k) => length / span(ranges[k])));
      lengths = room.map((length, k) => Math.min(length, widening * scale * span(ranges[k])));
    }
    const corner = [left + (room[0] - lengths[0]) / 2, 0.4 * em + (room[1] - lengths[1]) / 2];
    this.area = [...corner, ...lengths].map(Math.round);
    this.lookAt(isEqual ? widened(window ?? ranges, this.area.slice(2)) : (window ?? ranges));
  }

  /** Show other ranges in the same area. @param {number[][]} ranges */
  lookAt(ranges) {
    this.ranges = ranges;
    this.ticks = this.axes.map((axis, k) =>
      axis.visible === false ? [] : ticksOf(axis, ranges[k], this.area[2 + k], k === 1, this.look),
    );
  }

  /** Return the pixel of a value along axis k. @param {number} k @param {number} value */
  along(k, value) {
    const [low, high] = this.ranges[k];
    const fraction = ((this.axes[k].type === "log" ? Math.log10(value) : value) - low) / (high - low);
    return this.area[k] + this.area[2 + k] * (k ? 1 - fraction : fraction);
  }

  toPixels = (/** @type {Point} */ point) => [this.along(0, point[0]), this.along(1, point[1])];

  /** Return the point at a pixel, on linear axes. @param {Point} pixel @returns {Point} */
  pointAt([x, y]) {
    const [left, top, width, height] = this.area;
    const fractions = [(x - left) / width, 1 - (y - top) / height];
    return this.ranges.map(([low, high], k) => low + fractions[k] * (high - low));
  }

  /** Return the lines of the axes, in pixels. @returns {Point[][]} */
  get axisLines() {
    const [left, top, width, height] = this.area;
    const corner = [left - 0.5, top + height + 0.5];
    const ends = [
      [left + width, corner[1]],
      [corner[0], top],
    ];
    return ends.filter((_, k) => this.axes[k].visible !== false).map((end) => [corner, end]);
  }

  /** Return the titles of the axes and their ticks. @returns {Label[]} */
  get labels() {
    const [left, top, width, height] = this.area;
    const middles = [
      [left + width / 2, top + height + this.#tickHeight + TICK_GAP + TITLE_GAP + 0.7 * this.look.size],
      [left - this.tickWidth - TICK_GAP - TITLE_GAP - 0.7 * this.look.size, top + height / 2],
    ];
    return this.axes.flatMap((axis, k) => {
      /** @type {Label[]} */
      const ticks = (this.sight.hidesTicks ? [] : this.ticks[k]).map(({ value, text }) => ({
        kind: "tick",
        text,
        anchors: [k ? [left, this.along(1, value)] : [this.along(0, value), top + height]],
        way: k ? [-1, 0] : [0, 1],
        gap: TICK_GAP,
        isFixed: true,
      }));
      const text = axis.visible === false ? "" : axis.title.text;
      /** @type {Label} */
      const title = { kind: "title", text, anchors: [middles[k]], way: [0, 0], isFixed: true, isUpright: k === 1 };
      return text ? [title, ...ticks] : ticks;
    });
  }
}

/** @param {number[]} range */
function span([low, high]) {
  return Math.abs(high - low);
}

/** Return the ranges with one of them widened, so that both have one scale. @param {number[][]} ranges @param {number[]} lengths */
function widened(ranges, lengths) {
  const unit = Math.max(...ranges.map((range, k) => span(range) / lengths[k]));
  return ranges.map(([low, high], k) => [-1, 1].map((side) => (low + high + side * unit * lengths[k]) / 2));
}
