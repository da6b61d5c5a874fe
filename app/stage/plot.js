/** One Plotly figure: drawn in the page's colours, and keeping the zoom or the camera that the user chose. */

/** @import { Json, Look, Point } from "./types.js" */
import { element } from "./dom.js";

const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false, typesetMath: false };

export class Plot {
  node = element("div", { class: "plot" });
  /** The ranges or the camera that the user has set. @type {Json | null} */
  chosenView = null;
  /** Ranges that override everything, while following the iterate. @type {number[][] | null} */
  window = null;
  /** @type {{ data: Json[], layout: Json }} */
  figure = { data: [], layout: {} };
  #isListening = false;

  /** @param {{ moved: (isOver: boolean) => void, clicked: (iterate: number) => void, hovered: (owner: number | null) => void }} listeners */
  constructor(listeners) {
    this.listeners = listeners;
  }

  /** Plotly's own working copy of the layout. @returns {Json | undefined} */
  get full() {
    return /** @type {any} */ (this.node)._fullLayout;
  }

  get isSpace() {
    return "scene" in this.figure.layout;
  }

  /** @param {Look} look @param {number[]} size @param {boolean} zoomsOnWheel */
  draw(look, [width, height], zoomsOnWheel) {
    const { data, layout } = this.dressed(look);
    if (this.isSpace && !this.chosenView) {
      const { eye } = layout.scene.camera; // the field of view is set by the height, so a narrow panel steps back
      for (const axis of "xyz") eye[axis] *= Math.max(1, height / width);
    }
    Plotly.react(this.node, data, { ...layout, width, height }, { ...CONFIG, scrollZoom: zoomsOnWheel });
    this.full?.scene?._scene?.glplot?.objects.forEach(guardPicking);
    if (!this.#isListening) this.#listen();
  }

  /** Return the figure in the page's colours and type, seen as the user sees it. @param {Look} look */
  dressed(look) {
    const layout = recolored(this.figure.layout, look.colors);
    const { xaxis, yaxis } = layout;
    const hasAxes = xaxis && xaxis.visible !== false;
    const left = !hasAxes || yaxis.visible === false ? 0.3 : yaxis.title.text ? 3.9 : 3;
    for (const axis of hasAxes ? [xaxis, yaxis] : []) axis.title.standoff = 4;
    Object.assign(layout, {
      margin: { l: left * look.size, r: 6, t: 4, b: (!hasAxes ? 0.2 : xaxis.title.text ? 2.8 : 1.5) * look.size },
      font: { color: look.ink, size: 0.93 * look.size, family: look.family },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      showlegend: false,
      hovermode: "closest",
      dragmode: this.isSpace ? "turntable" : "pan",
    });
    if (this.chosenView && this.isSpace && this.full?.scene) this.keepView(); // the camera may move after its last event
    if (this.isSpace) Object.assign(layout.scene, this.chosenView);
    this.#axesOf(layout).forEach((axis, k) => {
      const range = this.window?.[k] ?? (this.isSpace ? null : this.chosenView?.[k]);
      if (range) axis.range = [...range];
      if (this.window) axis.showticklabels = false; // they would need a dozen digits
    });
    return { data: recolored(this.figure.data, look.colors), layout };
  }

  /** @param {Json} layout @returns {Json[]} */
  #axesOf(layout) {
    return layout.scene ? ["xaxis", "yaxis", "zaxis"].map((name) => layout.scene[name]) : [layout.xaxis, layout.yaxis];
  }

  /** Move the window without drawing the figure anew. @param {number[][]} ranges */
  lookAt(ranges) {
    this.window = ranges;
    const prefix = this.isSpace ? "scene." : "";
    Plotly.relayout(this.node, Object.fromEntries(ranges.map((range, k) => [`${prefix}${"xyz"[k]}axis.range`, range])));
  }

  /** Take what is on the screen as the user's choice. */
  keepView() {
    if (!this.full) return;
    if (this.isSpace) this.chosenView = { camera: this.full.scene._scene.getCamera() };
    else if (!this.window) this.chosenView = this.#axesOf(this.full).map((axis) => [...axis.range]);
  }

  #listen() {
    const node = /** @type {any} */ (this.node);
    this.#isListening = true;
    const moved = (isOver = false) => {
      this.keepView();
      this.listeners.moved(isOver);
    };
    node.on("plotly_relayouting", () => moved());
    node.on("plotly_relayout", () => moved(true));
    node.addEventListener("touchmove", () => this.isSpace && moved()); // Plotly does not report an orbit by touch
    node.on("plotly_click", (/** @type {Json} */ { points: [point] }) => {
      if (typeof point.customdata === "number") this.listeners.clicked(point.customdata);
    });
    node.on("plotly_hover", (/** @type {Json} */ { points: [point] }) =>
      this.listeners.hovered(point.data.meta ?? null),
    );
    node.on("plotly_unhover", () => this.listeners.hovered(null));
  }

  /** Left, top, width and height of the area inside the axes. @returns {number[]} */
  get area() {
    const { xaxis, yaxis, _size: size } = this.full ?? {};
    if (!this.isSpace && xaxis) return [xaxis._offset, yaxis._offset, xaxis._length, yaxis._length];
    return size ? [size.l, size.t, size.w, size.h] : [0, 0, 0, 0];
  }

  /** Return the map from the plot's present coordinates to pixels. @returns {(point: Point) => Point} */
  projection() {
    const [left, top, width, height] = this.area;
    const fractions = this.isSpace ? fractionsInSpace(this.full?.scene._scene) : fractionsInPlane(this.full);
    return (point) => {
      const [x, y] = fractions(point);
      return [left + x * width, top + (1 - y) * height];
    };
  }

  /** Return the point at a pixel, on linear axes in the plane. @param {Point} pixel @returns {Point} */
  pointAt([x, y]) {
    const [left, top, width, height] = this.area;
    const fractions = [(x - left) / width, 1 - (y - top) / height];
    return this.#axesOf(this.full ?? {}).map(({ range: [low, high] }, k) => low + fractions[k] * (high - low));
  }

  /** A text that changes whenever the camera does, which glides on after the last event. */
  get cameraState() {
    const camera = this.full?.scene?._scene?.glplot?.cameraParams;
    return camera ? [camera.view, camera.model, camera.projection].join() : "";
  }

  remove() {
    Plotly.purge(this.node);
  }
}

/** @param {Json | undefined} layout @returns {(point: Point) => Point} */
function fractionsInPlane(layout) {
  const axes = [layout?.xaxis, layout?.yaxis];
  return (point) =>
    axes.map((axis, k) => {
      const value = axis.type === "log" ? Math.log10(point[k]) : point[k];
      return (value - axis.range[0]) / (axis.range[1] - axis.range[0]);
    });
}

/**
 * Keep a mesh from picking a triangle that it does not have.
 * A mesh looks up the triangle under the pointer without checking its number, and throws when the mesh is new.
 * @param {Json} object
 */
function guardPicking(object) {
  if (!object.cells) return;
  const { pick } = Object.getPrototypeOf(object);
  object.pick = (/** @type {Json} */ found) => {
    const [low, middle, high] = found.value;
    return low + 256 * middle + 65536 * high < object.cells.length ? pick.call(object, found) : null;
  };
}

/**
 * Return the map from a point in space to fractions of the plot's area, through the matrices that WebGL uses.
 * @param {Json | undefined} scene @returns {(point: Point) => Point}
 */
function fractionsInSpace(scene) {
  const camera = scene?.glplot?.cameraParams;
  if (!scene || !camera) return () => [NaN, NaN];
  return (point) => {
    let v = [...point.map((value, k) => value * scene.dataScale[k]), 1];
    for (const m of [camera.model, camera.view, camera.projection]) {
      v = [0, 1, 2, 3].map((k) => m[k] * v[0] + m[4 + k] * v[1] + m[8 + k] * v[2] + m[12 + k] * v[3]);
    }
    return v[3] > 0 ? [0.5 + (0.5 * v[0]) / v[3], 0.5 + (0.5 * v[1]) / v[3]] : [NaN, NaN];
  };
}

/**
 * Return a copy with its colours swapped. It is a deep one, since Plotly writes into what it is given.
 * @param {any} value @param {Record<string, string>} colors @returns {any}
 */
function recolored(value, colors, key = "") {
  if (Array.isArray(value)) return value.map((each) => recolored(each, colors, key));
  if (value && typeof value === "object") {
    return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, recolored(each, colors, name)]));
  }
  return key.endsWith("color") ? (colors[value] ?? value) : value;
}
