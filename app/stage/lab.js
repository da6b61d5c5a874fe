/** The stage on the Lab's page. It adds the buttons, and writes each new screen to the address bar and the sidebar. */

/** @import { Component } from "./types.js" */
import { button, setBusy } from "./dom.js";
import { editingButtons } from "./editing.js";
import { overHttp } from "./http.js";
import { liveStage } from "./live.js";
import { takeOverPage } from "./page.js";
import { ReadAs } from "./read-as.js";
import { fitsInAddress, openExports, openSharing } from "./saving.js";
import { sidebarOf } from "./sidebar.js";
import { welcome } from "./welcome.js";

const CALM = 250; // milliseconds without a change, after which the address and the sidebar catch up
const LONGEST_WAIT = 2000; // milliseconds for the first picture, after which the sidebar appears without it

// These outlive the stage, so that a visit to another page or a lost connection does not lose the screen.
let [lastLink, lastAddress] = ["", ""];

/** @param {MouseEvent} click */
function opensOtherPage({ target, ctrlKey, metaKey }) {
  const link = target instanceof Element ? target.closest("a[href]") : null;
  return Boolean(link?.matches("header a:not([aria-current=page])")) && !ctrlKey && !metaKey;
}

/** @param {Component} component @param {string} base @param {() => Promise<unknown>} load */
export function mount(component, base, load) {
  const { stage, session } = liveStage(overHttp(base), load(), null);
  const listening = new AbortController();
  const readAs = new ReadAs(stage, session, listening.signal);
  const sidebar = sidebarOf(stage, session, readAs);
  let [home, timer, isLeaving] = ["", 0, false];

  const share = button("Share", () => openSharing(stage, session));
  stage.tools.append(
    readAs.button,
    ...editingButtons(stage, session, () => home),
    share,
    button("Export", () => openExports(stage, session)),
  );
  takeOverPage(stage, listening.signal);

  function catchUp() {
    if (session.isBusy) return catchUpSoon();
    setBusy(stage.node, "address", false);
    if (isLeaving) return; // a report reruns this page, which would cancel the move to the other
    // Without its problem the link still has the problem's length, so that a reload says what is missing.
    history.replaceState(history.state, "", fitsInAddress(stage.link) ? stage.link : stage.link.split("#")[0]);
    lastAddress = location.href;
    sidebar.report(component);
  }

  function catchUpSoon() {
    clearTimeout(timer);
    if (!stage.scene || listening.signal.aborted) return;
    setBusy(stage.node, "address", true);
    timer = setTimeout(catchUp, CALM);
  }

  if (!location.search && !location.hash && !lastLink) stage.node.prepend(...welcome(base));
  stage.addEventListener("viewed", catchUpSoon);
  stage.addEventListener("shown", () => {
    home ||= session.link;
    catchUpSoon();
  });
  addEventListener("click", (event) => (isLeaving = opensOtherPage(event)), {
    capture: true,
    signal: listening.signal,
  });
  // Two links that differ only in the user's problem do not reload the page.
  addEventListener("hashchange", (event) => session.go(event.newURL), { signal: listening.signal });
  component.parentElement.append(stage.node);
  session.open((location.href === lastAddress && lastLink) || location.search + location.hash || lastLink);
  lastAddress = location.href;
  const giveUpWaiting = () =>
    stage.scene || isLeaving || !stage.node.isConnected || component.setStateValue("choices", {});
  load().then(() => setTimeout(giveUpWaiting, LONGEST_WAIT));

  const mounted = {
    /** Streamlit calls again when the sidebar or the theme has changed. @param {Component} latest */
    update(latest) {
      component = latest;
      const changes = sidebar.take(latest);
      if (changes.some((change) => change.example || change.text)) home = "";
      if (changes.length) catchUpSoon();
      requestAnimationFrame(() => {
        stage.restyle();
        readAs.restyle();
      });
    },
    remove() {
      listening.abort();
      clearTimeout(timer);
      if (stage.scene) lastLink = stage.link;
      stage.remove();
    },
  };
  mounted.update(component);
  return mounted;
}
