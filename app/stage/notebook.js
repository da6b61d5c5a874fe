/** The stage in a notebook's cell. */

/** @import { Json, Line } from "./types.js" */
import { button, element } from "./dom.js";
import { editingButtons } from "./editing.js";
import { takeKeys } from "./fittings.js";
import { liveStage } from "./live.js";
import { openExports } from "./saving.js";
import { whileInSight } from "./sight.js";

/** Return the function that removes it again. A framing leaves the picture without controls.
 * @param {HTMLElement} parent @param {Line} line @param {{ link: string, height: number, framing: Json | null }} shown */
export function mount(parent, line, { link, height, framing }) {
  // Without the attribute, JupyterLab takes the keys for its own commands.
  const frame = element("div", { class: "ipm-cell", style: `--height:${height}px`, "data-lm-suppress-shortcuts": "" });
  parent.replaceChildren(frame);
  const watched = whileInSight(frame, link, (from) => {
    const { stage, session } = liveStage(line, Promise.resolve(), framing, "figure");
    const editing = framing ? [] : editingButtons(stage, session, () => link);
    stage.tools.append(
      ...editing,
      button("Export", () => openExports(stage, session)),
    );
    takeKeys(stage);
    session.open(from, false);
    return stage;
  });
  const theme = new MutationObserver(watched.restyle); // notebooks announce theirs on the body
  theme.observe(document.body, { attributes: true });
  document.head.addEventListener("load", watched.restyle, true); // JupyterLab's style sheet comes after that
  return () => {
    theme.disconnect();
    document.head.removeEventListener("load", watched.restyle, true);
    watched.remove();
  };
}
