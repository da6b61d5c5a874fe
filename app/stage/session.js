/** The stage's side of the talk with Python. The settings live here, as a link; one request is in flight, and the latest value wins. */

/** @import { Change, Json, Line, Reading, Scene } from "./types.js" */

/**
 * @typedef {{ link?: string, change?: Change, gesture?: object, travel?: "history" | "future", done?: (isRefused: boolean) => void }} PendingChange
 * @typedef {object} Display
 * @property {(scene: Scene) => void} show
 * @property {(markup: string) => void} complain
 * @property {(isBusy: boolean) => void} busy Whether a request is in flight or waiting.
 * @property {(words: string, fraction?: number) => void} report Empty words end the report.
 */

const PATIENCE = 1500; // milliseconds before a request shows that it is still at work
const MOST_UNDONE = 100;

export class Session {
  link = "";
  /** @type {string[]} */
  history = [];
  /** The screens that were undone, the latest last. @type {string[]} */
  future = [];
  /** @type {PendingChange[]} */
  #waiting = [];
  /** Every change within a gesture starts from the link at which the gesture began. @type {{ gesture?: object, link: string }} */
  #origin = { link: "" };
  /** Set while a long computation runs. @type {AbortController | null} */
  #slow = null;
  /** The digests of the latest scene's panels, which the server need not send again. @type {string[]} */
  #known = [];
  isBusy = false;

  /** @param {Line} line @param {Display} display @param {Json | null} framing @param {Promise<unknown>} isReady */
  constructor(line, display, framing, isReady) {
    this.isReady = isReady;
    this.line = line;
    this.display = display;
    this.framing = framing;
  }

  /** Show the first scene. A damaged link opens the default, with a message, if it may. @param {string} link */
  async open(link, mayFallBack = !this.framing) {
    this.#setBusy(true);
    const answer = await this.#ask({ link });
    const fallback =
      answer.error && answer.error !== this.line.unreachable && mayFallBack ? await this.#ask({ link: "" }) : null;
    await this.isReady;
    this.#accept(fallback ?? answer)();
    if (fallback?.scene)
      this.display.complain(`<p>This link could not be opened, so you see the first example.</p>${answer.error}`);
    await this.#work();
  }

  /**
   * Queue a change. The promise resolves once it has been shown, refused or overtaken, and tells whether it was refused.
   * @param {Change} change @param {object} [gesture] @returns {Promise<boolean>}
   */
  send(change, gesture) {
    if (gesture && this.#waiting.at(-1)?.gesture === gesture) this.#waiting.pop()?.done?.(false);
    return new Promise((done) => this.#add({ change, gesture, done }));
  }

  /** @param {string} link */
  go(link) {
    this.#add({ link });
  }

  undo() {
    this.#add({ travel: "history" });
  }

  redo() {
    this.#add({ travel: "future" });
  }

  cancel() {
    this.#slow?.abort();
  }

  /** @param {string} kind @returns {Promise<string | undefined>} */
  async file(kind, link = this.link) {
    const answer = await this.#ask({ link, export: kind });
    if (answer.error) this.display.complain(answer.error);
    return answer.file;
  }

  /** Return how a problem is read. This neither waits for a scene nor holds one up. @param {Json} request @returns {Promise<Reading>} */
  async reading(request) {
    const { reading, error } = await this.line
      .ask(request)
      .catch(() => /** @type {Json} */ ({ error: this.line.unreachable }));
    return reading ?? { html: error, about: "", marks: "" };
  }

  /** @param {PendingChange} pending */
  #add(pending) {
    this.#waiting.push(pending);
    if (pending.change?.example || pending.change?.text) this.cancel(); // nobody waits for the old problem any more
    if (!this.isBusy) this.#work();
  }

  /** @param {boolean} isBusy */
  #setBusy(isBusy) {
    this.isBusy = isBusy;
    this.display.busy(isBusy);
  }

  async #work() {
    this.#setBusy(true);
    try {
      let show = null;
      while (show || this.#waiting.length > 0) {
        const pending = this.#waiting.shift();
        const asked = pending && this.#carryOut(pending); // so the server works while the last answer is drawn
        show?.();
        show = await asked;
      }
    } finally {
      this.#setBusy(false);
    }
  }

  /** Ask for a change, and return the function that shows its answer. @param {PendingChange} pending */
  async #carryOut({ link, change, gesture, travel, done }) {
    if (travel) return this.#travel(travel);
    if (!gesture || gesture !== this.#origin.gesture) this.#origin = { gesture, link: this.link };
    const before = this.#origin.link;
    const answer = await this.#ask({ link: link ?? before, change });
    if (answer.scene && answer.scene.link !== before) {
      if (this.history.at(-1) !== before) this.history = [...this.history.slice(-MOST_UNDONE), before];
      this.future = [];
    }
    return this.#accept(answer, done);
  }

  /** Go to the latest screen of one list, and leave the present one on the other. @param {"history" | "future"} from */
  async #travel(from) {
    const [link, left] = [this[from].at(-1), this.link];
    const answer = link === undefined ? {} : await this.#ask({ link });
    this.#origin = { link: left };
    if (answer.scene) {
      this[from].pop();
      this[from === "history" ? "future" : "history"].push(left);
    }
    return this.#accept(answer);
  }

  /** Make an answer the one that the next request builds on, and return the function that shows it.
   * @param {Json} answer @param {(isRefused: boolean) => void} [done] */
  #accept({ scene, error }, done) {
    if (scene) [this.link, this.#known] = [scene.link, scene.panels.map((/** @type {Json} */ panel) => panel.digest)];
    return () => {
      if (error) this.display.complain(error);
      if (scene) this.display.show(scene);
      done?.(Boolean(error));
    };
  }

  /** @param {AbortController} controller @param {string} words @param {number} [fraction] */
  #reportOn(controller, words, fraction) {
    this.#slow = controller;
    this.display.report(words, fraction);
  }

  /** @param {Json} request @returns {Promise<Json>} */
  async #ask(request) {
    const controller = new AbortController();
    const whole = { ...request, framing: this.framing, known: this.#known };
    const sign = setTimeout(() => this.#slow || this.#reportOn(controller, this.line.patience), PATIENCE);
    try {
      return await this.line.ask(whole, controller.signal, (words, share) => this.#reportOn(controller, words, share));
    } catch {
      return controller.signal.aborted ? {} : { error: this.line.unreachable };
    } finally {
      clearTimeout(sign);
      this.#slow = null;
      this.display.report("");
    }
  }
}
