/** Where a figure in three dimensions lies in its panel. It is read from Plotly's camera, which is not public. */

/** @import { Json, Label, Look, Point } from "./types.js" */
import { ticksOf } from "./ticks.js";

export const AXES = ["xaxis", "yaxis", "zaxis"];

/** Return the ticks of one axis. Its length on the screen changes as it turns, and they must not. @param {Json} axis @param {Look} look */
export function ticksInSpace(axis, look) {
  return ticksOf(axis, axis.range, 16 * look.size, true, look);
}

export class SpaceFrame {
  /** @type {Point[][]} */
  axisLines = [];

  /** @param {Json} full Plotly's working copy of the layout. @param {Json} layout As it was sent. @param {Look} look @param {boolean} hidesTicks */
  constructor(full, layout, look, hidesTicks) {
    this.scene = full.scene;
    this.titles = AXES.map((name) => layout.scene[name].title.text);
    this.look = look;
    this.hidesTicks = hidesTicks;
    this.size = [full.width, full.height];
    this.area = [full._size.l, full._size.t, full._size.w, full._size.h];
  }

  /** Map a point to its pixel, through the matrices that WebGL uses. */
  toPixels = (/** @type {Point} */ point) => {
    const { glplot, dataScale } = this.scene._scene ?? {};
    const camera = glplot?.cameraParams;
    if (!camera) return [NaN, NaN];
    let v = [...point.map((value, k) => value * dataScale[k]), 1];
    for (const m of [camera.model, camera.view, camera.projection]) {
      v = [0, 1, 2, 3].map((k) => m[k] * v[0] + m[4 + k] * v[1] + m[8 + k] * v[2] + m[12 + k] * v[3]);
    }
    const [left, top, width, height] = this.area;
    return v[3] > 0 ? [left + (width * (1 + v[0] / v[3])) / 2, top + (height * (1 - v[1] / v[3])) / 2] : [NaN, NaN];
  };

  /** Return the titles of the axes and their ticks, along the outer edges of the box. @returns {Label[]} */
  get labels() {
    if (!this.scene.xaxis.visible) return [];
    const edges = AXES.map((_, k) => this.#outerEdge(k));
    /** @type {Label[]} */
    const titles = edges.map(({ at, way }, k) => {
      const [low, high] = this.scene[AXES[k]].range;
      const anchors = [0.5, 0.35, 0.65].map((fraction) => at(low + fraction * (high - low)));
      return { kind: "title", text: this.titles[k], anchors, way, gap: (k === 2 ? 2.2 : 1.7) * this.look.size };
    });
    const ticks = edges.flatMap(({ at, way }, k) =>
      (this.hidesTicks ? [] : ticksInSpace(this.scene[AXES[k]], this.look)).map(
        ({ value, text }) =>
          /** @type {Label} */ ({ kind: "tick", text, anchors: [at(value)], way, gap: 5, isFixed: true }),
      ),
    );
    return [...titles.filter(({ text }) => text), ...ticks];
  }

  /** Return the lowest edge along axis k, or the leftmost along the upright one, and the way out from it. @param {number} k */
  #outerEdge(k) {
    /** @type {number[][]} */
    const ranges = AXES.map((name) => this.scene[name].range);
    const middle = this.toPixels(ranges.map(([low, high]) => (low + high) / 2));
    const edges = [0, 1, 2, 3].map((corner) => {
      const at = (/** @type {number} */ value) =>
        this.toPixels(ranges.map((range, j) => (j === k ? value : range[(corner >> (j === (k + 1) % 3 ? 0 : 1)) & 1])));
      const [from, to] = ranges[k].map(at);
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      const normal = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
      const out = normal[0] * (from[0] - middle[0]) + normal[1] * (from[1] - middle[1]);
      const way = normal.map((each) => each * Math.sign(out));
      return { at, way, rank: Math.abs(out) * Math.sign(k === 2 ? -way[0] : way[1]) };
    });
    return edges.reduce((best, edge) => (edge.rank > best.rank ? edge : best));
  }
}
