/**
 * The picture in a panel, in four layers: Plotly's figure, a canvas for what moves, the labels and the handles.
 * While a hand or the playhead moves, a flat figure that has changed is sketched on the canvas, and Plotly catches up after.
 */

/** @import { Figurine } from "./marks.js" */
/** @import { Surroundings } from "./panel.js" */
/** @import { Page, Panel, Point } from "./types.js" */
import { Board } from "./board.js";
import { button, element, setBusy, shortNumber } from "./dom.js";
import { Drawing } from "./drawing.js";
import { Handles } from "./handles.js";
import { LabelLayer, labelsOf } from "./labels.js";
import { held, MovingMark, paint } from "./marks.js";
import { stroke } from "./pen.js";
import { Plot } from "./plot.js";
import { Rows } from "./rows.js";
import { sketch } from "./sketch.js";

const STILL_FRAMES = 4; // Plotly's camera lags two frames behind the hand, and then glides on
const CAMERA_PAUSE = 500; // milliseconds after each drawing, in which Plotly's turntable ignores the hand

export class Picture {
  #canvas = element("canvas", { "aria-hidden": "true" });
  #labels = new LabelLayer();
  #fit = button("Fit", () => this.#toggleView(), { class: "fit", hidden: "" });
  #zoom = element("span", { class: "zoom" });
  /** @type {MovingMark[]} */
  marks = [];
  /** @type {Figurine[]} */
  #figurines = [];
  /** @type {Rows | null} */
  #windows = null;
  /** @type {Rows | null} */
  #tracking = null;
  /** What is drawn, or null if it must be drawn anew. @type {Page | null} */
  #page = null;
  #size = [0, 0];
  #isSketched = false;
  #isHeld = false;
  /** The gesture whose handle has held the axes still. They stay so until the next change. @type {object | null} */
  #keptFor = null;
  /** @type {number | undefined} */
  #hovered;
  #camera = "";
  #stillFrames = 0;
  #turnsFrom = 0;
  #frame = 0;

  /** @param {Surroundings} stage @param {Panel} panel @param {(owner: number | null) => void} light */
  constructor(stage, panel, light) {
    this.stage = stage;
    this.panel = panel;
    this.light = light;
    const clicked = (/** @type {number} */ at) => stage.player.seek(at);
    this.plot = new Plot({ moved: (isOver) => this.#moved(isOver), clicked, hovered: light });
    this.handles = new Handles(this.plot, stage.send, { light, hold: (isHeld) => this.#hold(isHeld) });
    this.board = new Board(this.plot, stage.send, (isHeld) => this.#hold(isHeld));
    this.plot.node.setAttribute("role", "img");
    const layers = [this.plot.node, this.#canvas, this.#labels.node, this.handles.node, this.board.node];
    this.node = element("div", { class: "picture" }, ...layers, this.#zoom, this.#fit);
    this.node.addEventListener("dblclick", () => this.#fitView());
    this.node.addEventListener("pointermove", (event) => this.#hover(this.#ownerAt(event)));
    this.node.addEventListener("pointerleave", () => this.#hover(undefined));
  }

  /** @param {Panel} panel */
  update(panel) {
    const isKeptOver = this.#keptFor && !this.#isHeld && this.#keptFor !== this.stage.gesture;
    if (isKeptOver || axesOf(panel) !== axesOf(this.panel)) this.#forgetView();
    this.panel = panel;
    this.marks = panel.marks.map((mark) => new MovingMark(mark));
    this.#windows = panel.windows && new Rows(panel.windows.rows);
    this.#tracking = panel.tracking && new Rows(panel.tracking.ranges);
    this.handles.update(panel.handles);
    this.board.update(panel.board);
  }

  /** Bring the picture to the playhead. @param {Page} page @param {number[]} size @param {boolean} isNew */
  show(page, size, isNew) {
    const window = this.#window();
    const hasChanged = isNew || JSON.stringify(window) !== JSON.stringify(this.plot.window);
    if (isNew || !this.plot.drawing) this.plot.drawing = new Drawing(page, this.stage.look);
    [this.#page, this.#size, this.plot.window] = [page, size, window];
    if (hasChanged || (this.#isSketched && !this.stage.isMoving)) this.#draw();
    this.#paint();
  }

  #draw() {
    const { plot, stage } = this;
    if (!plot.drawing) return;
    plot.frame = plot.isSpace ? null : plot.frameFor(plot.drawing, this.#size, stage.look);
    this.#isSketched = stage.isMoving && plot.drawing.canBeSketched;
    this.node.classList.toggle("is-sketched", this.#isSketched);
    setBusy(this.node, "sketch", this.#isSketched);
    if (this.#isSketched) return;
    plot.draw(stage.look, this.#size, stage.zoomsOnWheel);
    cancelAnimationFrame(this.#frame);
    setBusy(this.node, "camera", false);
    this.#announceView(true);
    this.#turnsFrom = performance.now() + CAMERA_PAUSE;
    if (plot.isSpace) this.#watchCamera();
  }

  #redraw() {
    if (this.#page) this.show(this.#page, this.#size, true);
  }

  /** Follow the user's zoom, pan or orbit. At its end a flat picture gets the grid of its new ticks. @param {boolean} isOver */
  #moved(isOver) {
    this.#announceView(isOver);
    this.#keptFor = null;
    if (isOver && !this.plot.isSpace) this.#redraw();
    else this.#paint();
  }

  /**
   * Mark the picture as busy while its view moves. In space only `watchCamera` can tell when the view is at rest.
   * @param {boolean} isOver
   */
  #announceView(isOver) {
    this.#stillFrames = 0;
    setBusy(this.node, "view", !isOver || this.plot.isSpace);
  }

  #watchCamera() {
    if (this.#camera !== this.plot.cameraState) this.#moved(false);
    else if (++this.#stillFrames === STILL_FRAMES) setBusy(this.node, "view", false);
    setBusy(this.node, "camera", performance.now() < this.#turnsFrom);
    this.#camera = this.plot.cameraState;
    this.#frame = requestAnimationFrame(() => this.#watchCamera());
  }

  /** Return the ranges that go with the playhead: those of Follow, or else the view's own, unless the user chose others. */
  #window() {
    const [{ windows, tracking }, { at }] = [this.panel, this.stage.player];
    if (this.#isHeld) return null;
    if (this.stage.isFollowing && windows && this.#windows) {
      const [row] = this.#windows.at(at * windows.samples);
      const fraction = 10 ** row[windows.half.length];
      const ranges = windows.half.map((half, k) => [row[k] - fraction * half, row[k] + fraction * half]);
      return { ranges, hidesTicks: true }; // they would need a dozen digits
    }
    if (!tracking || !this.#tracking || this.plot.chosenSight) return null;
    return { ranges: this.#tracking.at(held(at * tracking.samples, tracking.hold)), hidesTicks: false };
  }

  #paint() {
    const { look, lit, player } = this.stage;
    const [pen, screen, { drawing, frame }] = [this.#clearedPen(), this.plot.screen(look), this.plot];
    if (!pen || !screen || !drawing) return;
    const shown = this.marks.filter(({ mark }) => (mark.owner ?? lit) === lit);
    this.#figurines = shown.map((each) => each.figurine(player.at, screen.toPixels, look));
    const covered = [...this.#showButtons(screen.area), ...this.handles.place(), ...this.board.place()];
    const steady = this.#figurines.filter(({ mark }) => mark.owner === undefined); // a label must not flee the pointer
    const labels = labelsOf(drawing, screen, steady, covered, look);
    this.#labels.show(labels, lit);
    if (this.#isSketched && frame) sketch(pen, drawing, frame);
    for (const { leader, color } of labels.filter((label) => label.leader)) {
      Object.assign(pen, { strokeStyle: color ?? look.ink, lineWidth: 1 });
      stroke(pen, leader ?? []);
    }
    const [left, top, across, down] = screen.area;
    pen.beginPath();
    pen.rect(left - 3, top - 3, across + 6, down + 6);
    pen.clip();
    for (const figurine of this.#figurines) paint(pen, figurine, lit, look);
  }

  #clearedPen() {
    const pen = this.#canvas.getContext("2d");
    const [width, height] = this.#size.map((length) => Math.round(length * devicePixelRatio));
    if (this.#canvas.width !== width || this.#canvas.height !== height) {
      Object.assign(this.#canvas, { width, height });
      Object.assign(this.#canvas.style, { width: `${this.#size[0]}px`, height: `${this.#size[1]}px` }); // as Plotly's
    }
    pen?.restore(); // with the next two lines, what `reset` does; Safari lacks that before 17.2
    pen?.clearRect(0, 0, width, height);
    pen?.save();
    pen?.scale(devicePixelRatio, devicePixelRatio);
    return pen && Object.assign(pen, { lineJoin: "round" });
  }

  /** Show the button and the zoom factor where they apply, and return the boxes that they cover. @param {number[]} area */
  #showButtons([left, top, , height]) {
    const [{ window, chosenSight, chosenCamera }, { windows }, em] = [this.plot, this.panel, this.stage.look.size];
    const isChosen = Boolean(chosenSight || chosenCamera);
    const canShowWhole = Boolean(window && !window.hidesTicks && !this.plot.isSpace);
    this.#fit.hidden = !(isChosen || canShowWhole) || this.#isHeld;
    const name = isChosen ? "Fit" : "Show all";
    if (this.#fit.textContent !== name) this.#fit.textContent = name;
    this.#fit.title = isChosen ? "Back to the picture's own view" : "Stop zooming with the playhead";
    const covered = this.#fit.hidden ? [] : [[this.#size[0] - 5.2 * em, 0, this.#size[0], 2.4 * em]];
    this.#zoom.hidden = !window?.hidesTicks;
    if (!window?.hidesTicks || !windows) return covered;
    const [[low, high], [x, y]] = [window.ranges[0], [left + 8, top + height - 1.7 * em]];
    this.#zoom.textContent = `zoom × ${shortNumber((2 * windows.half[0]) / (high - low))}`;
    Object.assign(this.#zoom.style, { left: `${x}px`, top: `${y}px` });
    return [...covered, [x, y, x + 7.5 * em, y + 1.3 * em]];
  }

  /** Return the constraint whose dot or label is under the pointer. @param {PointerEvent} event */
  #ownerAt({ clientX, clientY, buttons }) {
    if (buttons) return this.#hovered;
    const corner = this.node.getBoundingClientRect();
    const [x, y] = [clientX - corner.left, clientY - corner.top];
    const distance = (/** @type {{ pixel: Point }} */ { pixel }) => Math.hypot(pixel[0] - x, pixel[1] - y);
    const spots = this.#figurines.flatMap((each) => each.spots).filter((spot) => spot.owner !== undefined);
    const [nearest] = spots
      .filter((spot) => distance(spot) < 2 * spot.radius)
      .sort((a, b) => distance(a) - distance(b));
    return nearest?.owner ?? this.#labels.ownerAt([x, y]);
  }

  /** @param {number | undefined} owner */
  #hover(owner) {
    const before = this.#hovered;
    this.#hovered = owner;
    if (owner !== before && (owner !== undefined || this.stage.lit === before)) this.light(owner ?? null);
  }

  /**
   * Hold the axes still while something is dragged, or the picture would slide from under the pointer.
   * @param {boolean} isHeld
   */
  #hold(isHeld) {
    this.#isHeld = isHeld;
    if (!isHeld) return this.#paint();
    if (!this.plot.chosenSight || this.#keptFor) this.#keptFor = this.stage.gesture ?? {};
    this.plot.keepView();
  }

  #forgetView() {
    this.#keptFor = null;
    this.plot.forgetView();
  }

  #fitView() {
    this.#forgetView();
    this.#redraw();
  }

  #toggleView() {
    if (this.plot.chosenSight || this.plot.chosenCamera) return this.#fitView();
    this.plot.showWhole();
    this.#redraw();
  }

  /** Stop watching, while the panel shows a text or is gone. */
  rest() {
    cancelAnimationFrame(this.#frame);
    this.#page = null;
    delete this.node.dataset.busy;
  }
}

/** Return a key for what the axes mean. A zoom is kept for as long as that stays the same. @param {Panel} panel */
function axesOf({ layout }) {
  return "scene" in layout ? "space" : [layout.xaxis?.title.text, layout.yaxis?.title.text].join();
}
