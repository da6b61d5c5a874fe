/** The line that greets a first visit. Once it is dismissed, this browser does not show it again. */

import { button, element } from "./dom.js";

const [KEY, DISMISSED] = ["central-path-lab.welcome", JSON.stringify({ format: 1, dismissed: true })];

/** Return the line, or nothing if it has been dismissed. @param {string} base The application's address. */
export function welcome(base) {
  if (inStorage((storage) => storage.getItem(KEY)) === DISMISSED) return [];
  const lesson = element("a", { href: `${base}lessons?lesson=01-barriers` }, "New to this? Start with lesson 1");
  const words = element(
    "span",
    {},
    "Watch an interior-point method solve a problem by following the central path. ",
    lesson,
  );
  const dismiss = () => {
    line.remove();
    inStorage((storage) => storage.setItem(KEY, DISMISSED));
  };
  const line = element("p", { class: "welcome" }, words, button("×", dismiss, { "aria-label": "Dismiss" }));
  return [line];
}

/** @param {(storage: Storage) => unknown} use */
function inStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null; // storage is switched off, so the line comes back on the next visit
  }
}
