/** A stage with Python behind it. */

/** @import { Json, Line } from "./types.js" */
import { button, element } from "./dom.js";
import { Session } from "./session.js";
import { Stage } from "./stage.js";

/** @param {Line} line @param {Promise<unknown>} loaded Plotly and the styles. @param {Json | null} framing @param {"page" | "figure"} kind */
export function liveStage(line, loaded, framing, kind = framing ? "figure" : "page") {
  const stage = new Stage((change, gesture) => session.send(change, gesture), kind);
  const [words, bar] = [element("span"), element("progress", { "aria-label": "Share of the time budget" })];
  const report = element(
    "div",
    { class: "report", role: "status", hidden: "" },
    words,
    bar,
    button("Stop", () => session.cancel()),
  );
  stage.node.append(report);
  /** @type {Session} */
  const session = new Session(
    line,
    {
      show: (scene) => stage.show(scene),
      complain: (markup) => stage.complain(markup),
      busy: (isBusy) => stage.awaitScene(isBusy),
      report(text, fraction = 0) {
        [report.hidden, words.textContent, bar.value] = [!text, text, fraction];
      },
    },
    framing,
    loaded,
  );
  return { stage, session };
}
