/** What stands still in a panel: its curves, which Plotly draws or the canvas sketches, and its texts. */

/** @import { Json, Label, Look, Page, Point } from "./types.js" */
import { unpacked } from "./rows.js";

const USUAL_SIZE = 15; // pixels of type, at which lines have the widths that Python gives

export class Drawing {
  /** @type {Point[][] | null} */
  #points = null;

  /** @param {Page} page @param {Look} look */
  constructor({ data = [], layout = {} }, look) {
    /** @type {Json[]} */
    const traces = restyled(data, look);
    this.curves = traces.filter((trace) => trace.mode !== "text");
    this.texts = traces.filter((trace) => trace.mode === "text");
    /** @type {Json} */
    this.layout = restyled(layout, look);
    this.isSpace = "scene" in layout;
    this.canBeSketched = this.curves.every((trace) => trace.type === "scatter");
  }

  /** The points of each curve; none for a surface or a field. */
  get points() {
    return (this.#points ??= this.curves.map((trace) => (trace.mode ? pointsOf(trace) : [])));
  }

  /** Return a label for each text. @param {(point: Point) => Point} toPixels @returns {Label[]} */
  labels(toPixels) {
    return this.texts.flatMap((trace) =>
      pointsOf(trace).map((point, k) => ({
        kind: "name",
        text: trace.text[k],
        anchors: [point, ...(trace.meta?.others?.[k] ?? [])].map(toPixels),
        way: wayOf(Array.isArray(trace.textposition) ? trace.textposition[k] : trace.textposition),
        color: trace.textfont.color,
        isOptional: trace.meta?.is_optional,
        owner: trace.meta?.owners?.[k],
      })),
    );
  }
}

/** @param {Json} trace @returns {Point[]} */
function pointsOf({ x, y, z }) {
  const [xs, ys, zs] = [x, y, z].map((packed) => packed && unpacked(packed));
  return Array.from(xs, (across, k) => (zs ? [across, ys[k], zs[k]] : [across, ys[k]]));
}

/** Return the way on the screen for one of Plotly's names, such as "top left". @param {string} position */
export function wayOf(position) {
  const has = (/** @type {string} */ word) => Number(position.includes(word));
  return [has("right") - has("left"), has("bottom") - has("top")];
}

/** Return a deep copy in the page's colours, with lines and markers that grow with its type.
 * @param {any} value @param {Look} look @returns {any} */
function restyled(value, look, key = "", parent = "") {
  if (Array.isArray(value)) return value.map((each) => restyled(each, look, key, parent));
  if (value && typeof value === "object") {
    return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, restyled(each, look, name, key)]));
  }
  if (["line.width", "marker.size"].includes(`${parent}.${key}`)) return (value * look.size) / USUAL_SIZE;
  return key.endsWith("color") ? (look.colors[value] ?? value) : value;
}
