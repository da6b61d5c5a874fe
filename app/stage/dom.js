/** Small helpers for building elements. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {...(Node | string)} children Strings become text.
 */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  setAttributes(node, attributes);
  node.append(...children);
  return node;
}

/** @param {Element} node @param {Record<string, string | number>} attributes */
export function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
}

/**
 * Add or remove a reason in `data-busy`, which lists what an element still waits for and is absent once it is at rest.
 * @param {HTMLElement} node @param {string} reason @param {boolean} isBusy
 */
export function setBusy(node, reason, isBusy) {
  const reasons = node.dataset.busy?.split(" ") ?? [];
  if (reasons.includes(reason) === isBusy) return;
  const now = isBusy ? [...reasons, reason] : reasons.filter((each) => each !== reason);
  if (now.length > 0) node.dataset.busy = now.join(" ");
  else delete node.dataset.busy;
}

/** @param {string} text @param {() => void} action @param {Record<string, string>} [attributes] */
export function button(text, action, attributes = {}) {
  const node = element("button", { type: "button", ...attributes }, text);
  node.addEventListener("click", action);
  return node;
}

/** @type {WeakMap<Element, string>} */
const written = new WeakMap();

/** Set an element's markup, unless it already holds the same. @param {Element} node @param {string} markup */
export function setMarkup(node, markup) {
  if (written.get(node) === markup) return;
  written.set(node, markup);
  node.innerHTML = markup;
}

/** @param {string} markup */
export function plainText(markup) {
  return Object.assign(document.createElement("template"), { innerHTML: markup }).content.textContent ?? "";
}

/**
 * Set an element's children. Those that are already in place stay, and with them the focus and any drag.
 * @param {Element} parent @param {Element[]} children
 */
export function setChildren(parent, children) {
  for (const old of [...parent.children]) if (!children.includes(old)) old.remove();
  children.forEach((child, k) => {
    if (parent.children[k] !== child) parent.insertBefore(child, parent.children[k] ?? null);
  });
}

/** @param {number} value */
export function shortNumber(value) {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? value.toExponential(1) : String(Number(value.toPrecision(3)));
}
