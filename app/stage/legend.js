/** @import { Json, Look } from "./types.js" */
import { DASHES } from "./marks.js";

/**
 * Return the markup of a legend, which takes less room and time than Plotly's.
 * @param {Json[]} traces @param {Look} look
 */
export function legendOf(traces, look) {
  return traces
    .filter((trace) => trace.showlegend)
    .map((trace) => `<li><svg viewBox="0 0 22 12" aria-hidden="true">${swatch(trace, look)}</svg>${trace.name}</li>`)
    .join("");
}

/** @param {Json} trace @param {Look} look */
function swatch(trace, look) {
  const given = trace.line?.color ?? trace.marker?.color ?? trace.color;
  const color = look.colors[given] ?? given;
  if (trace.marker?.symbol === "diamond") return `<path d="M11 1l5 5-5 5-5-5z" fill="${color}"/>`;
  if (trace.marker) return `<circle cx="11" cy="6" r="4.5" fill="${color}"/>`;
  if (!trace.line) return `<rect x="1" y="1" width="20" height="10" fill="${color}" opacity="0.5"/>`;
  const pen = `stroke="${color}" stroke-dasharray="${DASHES[trace.line.dash].map((length) => 0.7 * length).join(" ")}"`;
  if (trace.fillcolor)
    return `<rect x="1" y="1" width="20" height="10" fill="${trace.fillcolor}" stroke-width="1.5" ${pen}/>`;
  return `<path d="M0 6h22" stroke-width="2.5" ${pen}/>`;
}
