/** What a stage needs as a lesson's figure, in the app and on the static site. */

/** @import { Stage } from "./stage.js" */
/** @import { Scene } from "./types.js" */
import { element, setMarkup } from "./dom.js";

/**
 * Give the stage its buttons, its keys, a link that follows it into the Lab, and an empty list for its goals.
 * @param {Stage} stage @param {string} lab @param {HTMLElement[]} buttons
 */
export function fitOut(stage, lab, buttons) {
  const goals = element("ul", { class: "goals", "aria-live": "polite" });
  const open = element("a", { target: "_blank" }, "Open in the Lab");
  stage.tools.append(...buttons, open);
  stage.node.append(goals);
  takeKeys(stage);
  for (const change of ["shown", "viewed"]) stage.addEventListener(change, () => (open.href = lab + stage.link));
  return { goals, open };
}

/** Let the keys play a stage that has the focus. @param {Stage} stage */
export function takeKeys(stage) {
  stage.node.tabIndex = -1;
  stage.node.addEventListener("keydown", (event) => stage.player.handleKey(event));
}

/**
 * List the goals, and return whether there are some and all are met.
 * @param {HTMLElement} list @param {NonNullable<Scene["goals"]>} goals @returns {boolean}
 */
export function showGoals(list, goals) {
  const isWon = goals.length > 0 && goals.every((goal) => goal.met);
  const items = goals.map(
    ({ text, actual, met }) => `<li class="${met ? "holds" : "open"}">${text} <small>now ${actual}</small>`,
  );
  setMarkup(list, items.join("") + (isWon ? '<li class="won">All goals met.' : ""));
  return isWon;
}
