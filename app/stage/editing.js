/** The buttons of a stage whose settings are all open to change: in the Lab, and in a notebook. */

/** @import { Session } from "./session.js" */
/** @import { Stage } from "./stage.js" */
import { Controls } from "./controls.js";
import { button } from "./dom.js";

/** Return the scene's own actions, and Undo, Redo and Reset. @param {Stage} stage @param {Session} session @param {() => string} home */
export function editingButtons(stage, session, home) {
  const actions = new Controls((change) => session.send(change), "actions");
  actions.node.addEventListener("play", () => stage.player.replay());
  const undo = button("Undo", () => session.undo());
  const redo = button("Redo", () => session.redo());
  const reset = button("Reset", () => session.go(home()), { title: "Back to this problem as it was opened" });
  stage.addEventListener("shown", () => {
    actions.update(stage.scene?.actions ?? []);
    undo.disabled = session.history.length === 0;
    redo.disabled = session.future.length === 0;
  });
  return [actions.node, undo, redo, reset];
}
