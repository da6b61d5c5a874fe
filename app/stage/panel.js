/** One panel: a heading, a picture or a text, and a note. */

/** @import { Look, Page, Panel, Send } from "./types.js" */
import { element, plainText, setMarkup } from "./dom.js";
import { setLegend } from "./legend.js";
import { fitSheet } from "./lettering.js";
import { markLines, markOwner, markRow, ownerOf } from "./marking.js";
import { Picture } from "./picture.js";

/**
 * @typedef {object} Surroundings What a panel needs of the stage.
 * @property {Look} look
 * @property {Send | null} send
 * @property {boolean} zoomsOnWheel
 * @property {boolean} isFollowing
 * @property {object | null} gesture The drag in progress, until its last answer has come.
 * @property {boolean} isMoving Whether a hand or the playhead is.
 * @property {number | null} lit The constraint under the pointer.
 * @property {{ at: number, seek: (at: number) => void }} player
 * @property {(owner: number | null, panel: PanelView) => void} light
 */

export class PanelView {
  #title = element("h2");
  #legend = element("ul", { class: "legend" });
  #text = element("div", { class: "prose", tabindex: "0", role: "group" });
  #reading = element("p", { class: "reading" });
  #note = element("p", { class: "note" });
  readout = element("output", { class: "readout", hidden: "" });
  /** What is shown, or null if it must be drawn anew. @type {Page | null} */
  #page = null;
  size = [0, 0];

  /** @param {Surroundings} stage @param {Panel} panel */
  constructor(stage, panel) {
    this.stage = stage;
    this.panel = panel;
    this.picture = new Picture(stage, panel, (owner) => stage.light(owner, this));
    this.body = element("div", { class: "body" }, this.picture.node, this.#text, this.readout);
    const parts = [element("header", {}, this.#title, this.#legend), this.body, this.#reading, this.#note];
    this.node = element("section", { class: "panel", "data-view": panel.id }, ...parts);
    this.#text.addEventListener("click", (event) => this.#chooseRow(event));
    this.#text.addEventListener("pointerover", ({ target }) => stage.light(ownerOf(target), this));
    this.#text.addEventListener("pointerleave", () => stage.light(null, this));
    this.#text.addEventListener("toggle", () => this.redraw(), { capture: true });
    this.observer = new ResizeObserver(() => this.#resized());
    this.observer.observe(this.body);
  }

  /** Update everything but the picture, which waits until all panels have their size. @param {Panel} panel */
  update(panel) {
    this.panel = panel;
    this.picture.update(panel);
    setMarkup(this.#title, panel.title);
    setMarkup(this.#note, panel.note);
    setLegend(this.#legend, this.#presentPage().data ?? [], this.stage.look);
    this.#showReading();
    this.picture.plot.node.setAttribute("aria-label", plainText(panel.alt || panel.title));
    this.#text.setAttribute("aria-label", plainText(panel.title));
    this.#page = null;
  }

  /** Read the panel's size. A new size calls for a new drawing. */
  measure() {
    const size = [this.body.clientWidth, this.body.clientHeight];
    if (String(size) !== String(this.size)) [this.size, this.#page] = [size, null];
  }

  /** Set the words anew, in a font that has just arrived. In space they do not shape the frame, so the figure stays. */
  reletter() {
    if (this.picture.plot.isSpace && !this.#page?.html) this.show();
    else this.redraw();
  }

  /** Draw the panel anew, as for a new theme. */
  redraw() {
    this.#page = null;
    this.measure();
    this.show();
  }

  /** Bring the panel to the playhead. */
  show() {
    if (Math.min(...this.size) < 10) return;
    const page = this.#presentPage();
    const [isNew, isAfresh] = [page !== this.#page, !this.#page];
    this.#page = page;
    this.#showReading();
    if (isNew) {
      this.node.classList.toggle("is-prose", Boolean(page.html));
      setMarkup(this.#text, page.html ?? "");
      setLegend(this.#legend, page.data ?? [], this.stage.look);
    }
    if (!page.html) return this.picture.show(page, this.size, isNew);
    this.picture.rest();
    if (isNew) fitSheet(this.#text, isAfresh && !this.stage.isMoving);
    markOwner(this.#text, this.stage.lit);
    if (this.panel.rows_are_iterates) markRow(this.#text, this.#stepNumber);
    if (this.#text.querySelector("[data-step]")) markLines(this.#text, this.panel.step_marks, this.#stepNumber, isNew);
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

  #showReading() {
    const { readings } = this.panel;
    setMarkup(this.#reading, readings[Math.min(this.#stepNumber, readings.length - 1)] ?? "");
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
    this.observer.disconnect();
    this.picture.rest();
    this.picture.plot.remove();
    this.node.remove();
  }
}
