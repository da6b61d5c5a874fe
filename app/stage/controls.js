/** Sliders, lists and buttons, as Python describes them. Each sends fields of the settings, a slider while it is dragged. */

/** @import { Button, Choice, Control, Menu, Send, Slider, TextBox } from "./types.js" */
import { element, setChildren, setMarkup, shortNumber } from "./dom.js";

/** @typedef {{ node: HTMLElement, update: (control: any) => void }} Widget */

export class Controls {
  /** @type {Map<string, Widget>} */
  #widgets = new Map();

  /** @param {Send} send */
  constructor(send, className = "controls") {
    this.send = send;
    this.node = element("div", { class: className });
  }

  /** @param {Control[]} controls */
  update(controls) {
    const old = this.#widgets;
    this.#widgets = new Map();
    for (const control of controls) {
      const widget = old.get(control.name) ?? WIDGETS[control.kind](this.send, control.name);
      widget.update(control);
      this.#widgets.set(control.name, widget);
    }
    setChildren(
      this.node,
      [...this.#widgets.values()].map((widget) => widget.node),
    );
  }
}

/** Make a slider, with a box beside it for an exact number. @param {Send} send @param {string} name @returns {Widget} */
function slider(send, name) {
  const label = element("span");
  const range = element("input", { type: "range", name });
  const box = element("input", { type: "text", inputmode: "decimal", class: "number" });
  let isLog = false;
  /** @type {object | null} */
  let drag = null;
  range.addEventListener("pointerdown", () => (drag = {}));
  for (const end of ["pointerup", "pointercancel"]) range.addEventListener(end, () => (drag = null));
  range.addEventListener("input", () => {
    const value = isLog ? Number((10 ** range.valueAsNumber).toPrecision(2)) : range.valueAsNumber;
    box.value = shortNumber(value);
    send({ [name]: String(value) }, drag ?? range);
  });
  box.addEventListener("change", () => send({ [name]: box.value.trim().replace(",", ".").replace("−", "-") }));
  const node = element("div", { class: "slider" }, label, range, box);
  return {
    node,
    update(/** @type {Slider} */ control) {
      isLog = Boolean(control.log);
      if (drag) return; // an answer is always a little behind the hand
      label.textContent = control.label;
      node.title = control.hint ?? "";
      range.setAttribute("aria-label", control.label);
      box.setAttribute("aria-label", `${control.label}, as a number`);
      const [min, max, value] = [control.low, control.high, control.value].map(isLog ? Math.log10 : Number);
      Object.assign(range, { min, max, step: control.step, value });
      range.setAttribute("aria-valuetext", (box.value = shortNumber(control.value)));
    },
  };
}

/** @param {Send} send @param {string} name @returns {Widget} */
function list(send, name) {
  const [label, select] = [element("span"), element("select", { name })];
  return {
    node: element("label", {}, label, select),
    update(/** @type {Choice} */ { label: text, options, value }) {
      label.textContent = text;
      select.replaceChildren(...options.map((option) => new Option(option.label, "", false, option.label === value)));
      select.onchange = () => send(options[select.selectedIndex].change);
    },
  };
}

/** @param {Send} send @returns {Widget} */
function buttonRow(send) {
  const label = element("span");
  const node = element("div", { class: "options", role: "group" }, label);
  return {
    node,
    update(/** @type {Choice} */ { label: text, options, value }) {
      label.textContent = text;
      options.forEach((option, k) => {
        const each = node.children[k + 1] ?? node.appendChild(element("button", { type: "button" }));
        setMarkup(each, option.label);
        Object.assign(each, { ariaPressed: String(option.label === value), onclick: () => send(option.change) });
      });
      while (node.children.length > options.length + 1) node.lastChild?.remove();
    },
  };
}

/** @param {Send} send @returns {Widget} */
function action(send) {
  const node = element("button", { type: "button" });
  return {
    node,
    update(/** @type {Button} */ { label, change, enabled }) {
      Object.assign(node, { textContent: label, disabled: !enabled, onclick: () => send(change) });
    },
  };
}

/** Make a button that unfolds a list of actions. One that `plays` says so once it is shown. @param {Send} send @returns {Widget} */
function menu(send) {
  const opener = element("button", { type: "button", "aria-expanded": "false" });
  const items = element("div", { hidden: "" });
  const node = element("div", { class: "menu" }, opener, items);
  const unfold = (/** @type {boolean} */ isOpen) => ([items.hidden, opener.ariaExpanded] = [!isOpen, String(isOpen)]);
  const fold = () => unfold(false) && opener.focus();
  opener.addEventListener("click", () => unfold(Boolean(items.hidden)) && opener.focus()); // Safari gives it no focus
  items.addEventListener("pointerdown", (event) => event.preventDefault()); // or it would lose it before the click
  node.addEventListener(
    "focusout",
    ({ relatedTarget: to }) => (to instanceof Node && node.contains(to)) || unfold(false),
  );
  node.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || items.hidden) return;
    event.stopPropagation();
    fold();
  });
  /** @param {Button} option */
  const item = ({ label, hint = "", change, plays }) => {
    const each = element("button", { type: "button", "aria-label": label }, label, element("small", {}, hint));
    each.addEventListener("click", async () => {
      fold();
      if (!(await send(change)) && plays) node.dispatchEvent(new Event("play", { bubbles: true }));
    });
    return each;
  };
  let shown = "";
  return {
    node,
    update(/** @type {Menu} */ { label, options }) {
      opener.textContent = label;
      if (shown !== (shown = JSON.stringify(options))) items.replaceChildren(...options.map(item));
    },
  };
}

/** @param {Send} send @param {string} name @returns {Widget} */
function textBox(send, name) {
  const [label, box] = [element("span"), element("input", { type: "text", name })];
  box.addEventListener("change", () => send({ [name]: box.value }));
  return {
    node: element("label", {}, label, box),
    update(/** @type {TextBox} */ control) {
      label.textContent = control.label;
      box.value = control.value;
    },
  };
}

/** @type {Record<Control["kind"], (send: Send, name: string) => Widget>} */
const WIDGETS = { slider, choice: list, buttons: buttonRow, button: action, menu, text: textBox };
