/** The stage as a figure in a lesson. It loads when it comes into view, and judges a challenge if it has goals. */

/** @import { Component } from "./types.js" */
import { button, element } from "./dom.js";
import { fitOut, showGoals } from "./fittings.js";
import { overHttp } from "./http.js";
import { liveStage } from "./live.js";
import { whileInSight } from "./sight.js";

/** @param {Component} component @param {string} base @param {() => Promise<unknown>} load */
export function mount(component, base, load) {
  const { link, framing, solution } = component.data;
  const frame = element("div", { class: "ipm-figure" });
  let [wasMet, isShownHow] = [false, false];

  /** @param {string} resumeAt */
  function start(resumeAt) {
    const { stage, session } = liveStage(overHttp(base), load(), framing);
    const restart = (/** @type {string} */ from) => () => {
      if (isShownHow !== (from !== link)) component.setStateValue("shown", (isShownHow = !isShownHow));
      session.go(from);
    };
    const { goals } = fitOut(stage, base, [
      button("Reset", restart(link)),
      ...(solution ? [button("Show a solution", restart(solution))] : []),
    ]);
    stage.addEventListener("shown", () => {
      const isMet = showGoals(goals, stage.scene?.goals ?? []);
      const isNewWin = isMet && !wasMet && !isShownHow && !component.data.hasRun;
      wasMet = isMet;
      if (isNewWin) component.setStateValue("won", { link: stage.link, at: Date.now() }); // the same run may win again
    });
    session.open(resumeAt);
    return stage;
  }

  component.parentElement.append(frame);
  const watched = whileInSight(frame, link, start);
  return {
    /** @param {Component} latest */
    update(latest) {
      component = latest;
      watched.restyle();
    },
    remove: watched.remove,
  };
}
