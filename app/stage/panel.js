/** One panel: a heading, a plot with its moving layer or a text, and a note. */

/** @import { Look, Page, Panel, Send } from "./types.js" */
import { button, element, plainText, setBusy, setMarkup, shortNumber } from "./dom.js";
import { Handles } from "./handles.js";
import { legendOf } from "./legend.js";
import { MovingMark } from "./marks.js";
import { markLines, markRow } from "./marking.js";
import { Plot } from "./plot.js";
import { Rows } from "./rows.js";

const STILL_FRAMES = 4; // Plotly's camera lags two frames behind the hand, and then glides on

/**
 * @typedef {object} Surroundings What a panel needs of the stage.
 * @property {Look} look
 * @property {Send | null} send
 * @property {boolean} zoomsOnWheel
 * @property {boolean} isFollowing
 * @property {number | null} lit The constraint under the pointer.
 * @property {{ at: number, seek: (at: number) => void }} player
 * @property {(owner: number | null, panel: PanelView) => void} light
 */

export class PanelView {
  #title = element("h2");
  #legend = element("ul", { class: "legend" });
  #canvas = element("canvas", { "aria-hidden": "true" });
  #text = element("div", { class: "prose", tabindex: "0", role: "group" });
  #note = element("p", { class: "note" });
  #fit = button("Fit", () => this.#fitView(), { class: "fit", title: "Show the whole picture again", hidden: "" });
  readout = element("output", { class: "readout", hidden: "" });
  /** @type {MovingMark[]} */
  marks = [];
  /** @type {Rows | null} */
  #windows = null;
  /** @type {Page | null} */
  #page = null;
  #size = [0, 0];
  #isHeld = false;
  #wasChosen = false;
  #camera = "";
  #stillFrames = 0;
  #frame = 0;

  /** @param {Surroundings} stage @param {Panel} panel */
  constructor(stage, panel) {
    this.stage = stage;
    this.panel = panel;
    const light = (/** @type {number | null} */ owner) => stage.light(owner, this);
    this.plot = new Plot({
      moved: (isOver) => this.#moved(isOver),
      clicked: (at) => stage.player.seek(at),
      hovered: light,
    });
    this.handles = new Handles(this.plot, stage.send, { light, hold: (isHeld) => this.#hold(isHeld) });
    this.plot.node.setAttribute("role", "img");
    const layers = [this.plot.node, this.#canvas, this.handles.node, this.#text, this.readout, this.#fit];
    this.body = element("div", { class: "body" }, ...layers);
    const heading = element("header", {}, this.#title, this.#legend);
    this.node = element("section", { class: "panel", "data-view": panel.id }, heading, this.body, this.#note);
    this.body.addEventListener("dblclick", () => this.#fitView());
    this.#text.addEventListener("click", (event) => this.#chooseRow(event));
    this.#text.addEventListener("toggle", () => this.redraw(), { capture: true });
    this.observer = new ResizeObserver(() => this.#resized());
    this.observer.observe(this.body);
  }

  /** Update everything but the plot, which waits until all panels have their size. @param {Panel} panel */
  update(panel) {
    if (axesOf(panel) !== axesOf(this.panel)) this.plot.chosenView = null;
    this.panel = panel;
    this.marks = panel.marks.map((mark) => new MovingMark(mark));
    this.#windows = panel.windows && new Rows(panel.windows.rows);
    this.handles.update(panel.handles);
    setMarkup(this.#title, panel.title);
    setMarkup(this.#note, panel.note);
    setMarkup(this.#legend, legendOf(this.#presentPage().data ?? [], this.stage.look));
    this.plot.node.setAttribute("aria-label", plainText(panel.alt || panel.title));
    this.#text.setAttribute("aria-label", plainText(panel.title));
    this.#page = null;
  }

  /** Read the panel's size. A new size calls for a new drawing. */
  measure() {
    const size = [this.body.clientWidth, this.body.clientHeight];
    if (String(size) !== String(this.#size)) [this.#size, this.#page] = [size, null];
  }

  /** Draw the panel anew, for a new theme, a new size, or the end of following. */
  redraw() {
    this.#page = null;
    this.measure();
    this.show();
  }

  /** Bring the panel to the playhead. */
  show() {
    const page = this.#presentPage();
    const window = this.#window();
    const isNew = page !== this.#page;
    if (isNew || Boolean(window) !== Boolean(this.plot.window)) this.#draw(page, window);
    else if (window && String(window) !== String(this.plot.window)) this.plot.lookAt(window);
    if (this.panel.rows_are_iterates) markRow(this.#text, this.#stepNumber);
    if (this.#text.querySelector("[data-step]")) markLines(this.#text, this.panel.step_marks, this.#stepNumber, isNew);
    this.#paint();
  }

  /** The number of the step under the playhead, which is that of the iterate that it leads to. */
  get #stepNumber() {
    return Math.max(0, Math.ceil(this.stage.player.at - 1e-6));
  }

  /** @returns {Page} */
  #presentPage() {
    const { pages } = this.panel;
    return pages[Math.min(this.#stepNumber, pages.length - 1)] ?? this.panel;
  }

  /** @param {Page} page @param {number[][] | null} window */
  #draw(page, window) {
    if (Math.min(...this.#size) < 10) return;
    this.#page = page;
    this.node.classList.toggle("is-prose", Boolean(page.html));
    setMarkup(this.#text, page.html ?? "");
    setMarkup(this.#legend, legendOf(page.data ?? [], this.stage.look));
    this.plot.window = window;
    if (page.html) return;
    this.plot.figure = { data: page.data ?? [], layout: page.layout ?? {} };
    this.plot.draw(this.stage.look, this.#size, this.stage.zoomsOnWheel);
    cancelAnimationFrame(this.#frame);
    this.#announceView(true);
    if (this.plot.isSpace) this.#watchCamera();
  }

  /** Repaint the marks as the user zooms, pans or orbits. @param {boolean} isOver */
  #moved(isOver) {
    this.#announceView(isOver);
    this.#paint();
  }

  /**
   * Mark the panel as busy while its view moves. In space only `watchCamera` can tell when the view is at rest.
   * @param {boolean} isOver
   */
  #announceView(isOver) {
    this.#stillFrames = 0;
    setBusy(this.node, "view", !isOver || this.plot.isSpace);
  }

  #watchCamera() {
    if (this.#camera !== this.plot.cameraState) this.#moved(false);
    else if (++this.#stillFrames === STILL_FRAMES) setBusy(this.node, "view", false);
    this.#camera = this.plot.cameraState;
    this.#frame = requestAnimationFrame(() => this.#watchCamera());
  }

  /** Return the ranges that follow the iterate, or null if the panel is not following it. */
  #window() {
    const { windows } = this.panel;
    if (!this.stage.isFollowing || !windows || !this.#windows || this.#isHeld) return null;
    const [row] = this.#windows.at(this.stage.player.at * windows.samples);
    const fraction = 10 ** row[windows.half.length];
    return windows.half.map((half, k) => [row[k] - fraction * half, row[k] + fraction * half]);
  }

  #paint() {
    const pen = this.#canvas.getContext("2d");
    if (!pen || !this.#page || this.#page.html || !this.plot.full) return;
    const { look, lit, player } = this.stage;
    const [width, height] = this.#size.map((length) => Math.round(length * devicePixelRatio));
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    pen.restore(); // with the next three lines, what `reset` does; Safari lacks that before 17.2
    pen.clearRect(0, 0, width, height);
    pen.beginPath();
    pen.save();
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: `${look.size}px ${look.family}`, lineJoin: "round" });
    const [left, top, across, down] = this.plot.area;
    pen.rect(left - 4, top - 4, across + 8, down + 8);
    pen.clip();
    const toPixels = this.plot.projection();
    for (const each of this.marks) if ((each.mark.owner ?? lit) === lit) each.paint(pen, player.at, toPixels, look);
    if (this.plot.window && this.panel.windows) {
      const [low, high] = this.plot.window[0];
      pen.fillStyle = look.ink;
      pen.fillText(`zoom × ${shortNumber((2 * this.panel.windows.half[0]) / (high - low))}`, left + 8, top + down - 8);
    }
    this.#fit.hidden = !this.plot.chosenView || this.#isHeld;
    this.handles.place();
  }

  /**
   * Hold the axes still while something is dragged, or the picture would slide from under the pointer.
   * @param {boolean} isHeld
   */
  #hold(isHeld) {
    this.#isHeld = isHeld;
    if (isHeld) {
      this.#wasChosen = Boolean(this.plot.chosenView);
      this.plot.keepView();
    } else if (!this.#wasChosen) this.#fitView();
  }

  #fitView() {
    this.plot.chosenView = null;
    this.redraw();
  }

  #resized() {
    this.measure();
    if (!this.#page) this.show();
  }

  /** @param {MouseEvent} event */
  #chooseRow({ target }) {
    const row = target instanceof Element ? target.closest("tbody tr") : null;
    if (this.panel.rows_are_iterates && row instanceof HTMLTableRowElement) this.stage.player.seek(row.sectionRowIndex);
  }

  remove() {
    cancelAnimationFrame(this.#frame);
    this.observer.disconnect();
    this.plot.remove();
    this.node.remove();
  }
}

/** Return a key for what the axes mean. A zoom is kept for as long as that stays the same. @param {Panel} panel */
function axesOf({ layout }) {
  return "scene" in layout ? "space" : [layout.xaxis?.title.text, layout.yaxis?.title.text].join();
}
