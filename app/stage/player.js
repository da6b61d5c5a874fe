/** The one playhead, in steps, and the buttons that move it. It never calls the server. */

import { button, element } from "./dom.js";

const ICONS = {
  first: "M3 3h2v10H3zM13 3v10L6 8z",
  back: "M10.5 2.5L5 8l5.5 5.5 1.4-1.4L7.8 8l4.1-4.1z",
  play: "M4 2.5v11L13.5 8z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  forward: "M5.5 2.5L11 8l-5.5 5.5-1.4-1.4L8.2 8 4.1 3.9z",
  last: "M11 3h2v10h-2zM3 3v10l7-5z",
};
const STEP_SECONDS = 1.1;
const HURRY = 0.6; // past the steady steps, the speed grows by this much for each further step

/** Give a button its icon and its label. @param {HTMLElement} node @param {keyof ICONS} icon @param {string} label */
function dress(node, icon, label) {
  node.innerHTML = `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${ICONS[icon]}"/></svg>`;
  node.setAttribute("aria-label", label);
  node.title = label;
  return node;
}

export class Player {
  at = 0;
  end = 0;
  /** Where the playhead is moving to, if it is moving. @type {number | null} */
  goal = null;
  #frame = 0;
  #pace = { steps: 0, seconds: 1 };
  #toggle = dress(
    button("", () => this.toggle(), { class: "play" }),
    "play",
    "Play",
  );
  #scrubber = element("input", { type: "range", min: "0", step: "any", "aria-label": "Playhead", class: "scrubber" });
  #counter = element("span", { class: "counter" });

  /** @param {() => void} moved @param {() => void} rested */
  constructor(moved, rested) {
    this.moved = moved;
    this.rested = rested;
    this.#scrubber.addEventListener("input", () => this.seek(this.#scrubber.valueAsNumber));
    this.node = element(
      "div",
      { class: "transport" },
      dress(
        button("", () => this.seek(0)),
        "first",
        "To the start",
      ),
      dress(
        button("", () => this.step(-1)),
        "back",
        "One step back",
      ),
      this.#toggle,
      dress(
        button("", () => this.step(1)),
        "forward",
        "One step forward",
      ),
      dress(
        button("", () => this.seek(this.end)),
        "last",
        "To the end",
      ),
      this.#scrubber,
      this.#counter,
    );
  }

  /** Set up for a new run. The panels are told by whoever calls this. @param {number} end @param {number} at @param {import("./types.js").Pace} pace */
  reset(end, at, pace) {
    this.#pace = pace;
    if (this.goal !== null) this.goal = this.goal === this.end ? end : Math.min(this.goal, end);
    this.end = end;
    this.#scrubber.max = String(end);
    this.#set(at);
  }

  /** @param {number} at */
  seek(at) {
    this.#set(at);
    this.moved();
    this.pause();
  }

  toggle() {
    if (this.goal !== null) return this.pause();
    if (this.at >= this.end) this.#set(0);
    const { steps, seconds } = this.#pace;
    this.#glide(this.end, (at) => Math.max(1 / STEP_SECONDS, steps / seconds) + HURRY * Math.max(0, at - steps));
  }

  /** Play from the start, or show the end at once to someone who prefers no motion. */
  replay() {
    this.seek(prefersStillness() ? this.end : 0);
    if (!prefersStillness()) this.toggle();
  }

  /** Move one step forward or back. Presses in quick succession add up. @param {1 | -1} way */
  step(way) {
    const from = this.goal !== null && Math.abs(this.goal - this.at) <= 3 ? this.goal : this.at;
    const goal = Math.min(Math.max(way > 0 ? Math.floor(from) + 1 : Math.ceil(from) - 1, 0), this.end);
    const speed = (2.2 * Math.max(1, Math.abs(goal - this.at))) / STEP_SECONDS;
    if (prefersStillness()) this.seek(goal);
    else this.#glide(goal, () => speed);
  }

  pause() {
    cancelAnimationFrame(this.#frame);
    if (this.goal !== null) dress(this.#toggle, "play", "Play");
    this.goal = null;
    this.rested();
  }

  /** @param {number} goal @param {(at: number) => number} speed Steps a second. */
  #glide(goal, speed) {
    cancelAnimationFrame(this.#frame);
    dress(this.#toggle, "pause", "Pause");
    this.goal = goal;
    let [exact, before] = [this.at, performance.now()];
    const advance = (/** @type {number} */ now) => {
      const [left, stride] = [(this.goal ?? exact) - exact, (speed(exact) * Math.max(0, now - before)) / 1000];
      [exact, before] = [Math.abs(left) <= stride ? (this.goal ?? exact) : exact + Math.sign(left) * stride, now];
      this.#set(prefersStillness() ? Math.floor(exact) : exact);
      this.moved();
      if (exact === this.goal) this.pause();
      else this.#frame = requestAnimationFrame(advance);
    };
    this.#frame = requestAnimationFrame(advance);
  }

  /** @param {number} at */
  #set(at) {
    this.at = Math.min(Math.max(at, 0), this.end);
    this.#scrubber.value = String(this.at);
    const text = `${Math.ceil(this.at - 1e-6) + 0} / ${this.end}`;
    if (this.#counter.textContent === text) return;
    this.#counter.textContent = text;
    this.#scrubber.setAttribute("aria-valuetext", `step ${text.replace("/", "of")}`);
  }

  /** Act on Space, the arrows, and the page keys that a clicker sends. @param {KeyboardEvent} event */
  handleKey(event) {
    const { target, key } = event;
    const busy = target instanceof Element && target !== this.#scrubber ? target : null;
    const isTyping = busy?.closest("textarea, select, dialog, input:not([type=range]), [role=listbox], [role=tab]");
    const hasOwnUse =
      key === " " ? busy?.closest("button, summary, a") : !key.startsWith("Page") && busy?.closest("input");
    /** @type {Record<string, () => void>} */
    const actions = {
      " ": () => this.toggle(),
      ArrowRight: () => this.step(1),
      PageDown: () => this.step(1),
      ArrowLeft: () => this.step(-1),
      PageUp: () => this.step(-1),
      Home: () => this.seek(0),
      End: () => this.seek(this.end),
    };
    if (!actions[key] || isTyping || hasOwnUse || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[key]();
  }
}

function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
