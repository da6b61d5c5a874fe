/** Marks the part of a text that belongs to the playhead, and scrolls it into view. */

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
  const method = [.../** @type {NodeListOf<HTMLElement>} */ (text.querySelectorAll("[data-step]"))];
  const marked = method.filter((line) => mark && ["every", mark].includes(line.dataset.step ?? ""));
  for (const line of method) line.ariaCurrent = marked.includes(line) ? "step" : null;
  const bar = text.querySelector("summary")?.offsetHeight ?? 0;
  const [first] = marked.length && heightOf(method) > text.clientHeight - bar ? marked : method;
  text.scrollTop = first.offsetTop - bar;
}

/** Return the height from the top of the first line to the bottom of the last. @param {HTMLElement[]} lines */
function heightOf(lines) {
  const last = lines[lines.length - 1];
  return last.offsetTop + last.offsetHeight - lines[0].offsetTop;
}
