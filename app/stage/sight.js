/** A stage on a page that scrolls. It starts when it comes into view. */

/** @import { Stage } from "./stage.js" */

/**
 * Keep a stage in the frame. One with a picture in space is removed while out of sight, since browsers allow few WebGL contexts.
 * @param {HTMLElement} frame @param {string} link @param {(link: string) => Stage} start Opens a new stage at the link.
 */
export function whileInSight(frame, link, start) {
  /** @type {Stage | null} */
  let stage = null;

  function rest() {
    if (!stage || ![...stage.panels.values()].some((view) => view.picture.plot.isSpace)) return;
    if (frame.offsetHeight) frame.style.minHeight = `${frame.offsetHeight}px`;
    link = stage.link;
    stage.remove();
    stage = null;
  }

  const observer = new IntersectionObserver((entries) => {
    if (!entries.at(-1)?.isIntersecting) return rest();
    if (!stage) frame.append((stage = start(link)).node);
    stage.restyle(); // while it was hidden it may have had no theme to read
  });
  observer.observe(frame);
  return {
    restyle: () => requestAnimationFrame(() => stage?.restyle()),
    remove() {
      observer.disconnect();
      stage?.remove();
      frame.remove();
    },
  };
}
