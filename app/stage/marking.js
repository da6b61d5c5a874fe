/** Marks the part of a text that belongs to the playhead or to the constraint under the pointer. */

/** Return the constraint that a part of a text states, if any. @param {EventTarget | null} target */
export function ownerOf(target) {
  const owner = target instanceof Element ? target.closest("[data-owner]")?.getAttribute("data-owner") : null;
  return owner ? Number(owner) : null;
}

/** @param {HTMLElement} text @param {number | null} lit */
export function markOwner(text, lit) {
  for (const part of text.querySelectorAll("[data-owner]")) part.classList.toggle("lit", ownerOf(part) === lit);
}

/** @param {HTMLElement} text @param {number} step */
export function markRow(text, step) {
  const rows = text.querySelector("tbody")?.rows;
  const row = rows?.[Math.min(step, rows.length - 1)];
  if (!row || row.hasAttribute("aria-current")) return;
  text.querySelector("[aria-current]")?.removeAttribute("aria-current");
  row.setAttribute("aria-current", "step");
  const above = row.offsetTop - 2 * row.offsetHeight;
  const below = row.offsetTop + 2 * row.offsetHeight - text.clientHeight;
  text.scrollTop = Math.max(below, Math.min(above, text.scrollTop));
}

/** Mark the lines of code that belong to the step.
 * The text scrolls only when it is new or other lines are marked, so a reader can look around while a run plays.
 * @param {HTMLElement} text @param {string[]} marks @param {number} step @param {boolean} isNew */
export function markLines(text, marks, step, isNew) {
  const mark = marks[Math.min(step, marks.length - 1)] ?? "";
  if (!isNew && text.dataset.mark === mark) return;
  text.dataset.mark = mark;
  for (const line of methodIn(text)) {
    line.ariaCurrent = mark && ["every", mark].includes(line.dataset.step ?? "") ? "step" : null;
  }
  scrollToMethod(text);
  // The lines wrap anew once the code's font has arrived.
  if (document.fonts.status === "loading") document.fonts.ready.then(() => scrollToMethod(text));
}

/** Return the method's first line and those of its loop. @param {HTMLElement} text */
function methodIn(text) {
  return [.../** @type {NodeListOf<HTMLElement>} */ (text.querySelectorAll("[data-step]"))];
}

/** Show the whole method if it fits, and else begin at the marked lines. @param {HTMLElement} text */
function scrollToMethod(text) {
  const [method, bar] = [methodIn(text), text.querySelector("summary")?.offsetHeight ?? 0];
  if (!method.length) return;
  const marked = heightOf(method) > text.clientHeight - bar ? method.find((line) => line.ariaCurrent) : null;
  text.scrollTop = (marked ?? method[0]).offsetTop - bar;
}

/** Return the height from the top of the first line to the bottom of the last. @param {HTMLElement[]} lines */
function heightOf(lines) {
  const last = lines[lines.length - 1];
  return last.offsetTop + last.offsetHeight - lines[0].offsetTop;
}
