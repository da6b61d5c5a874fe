/** A flat drawing painted on the canvas as Plotly would draw it. It stands in while a hand or the playhead moves. */

/** @import { Drawing } from "./drawing.js" */
/** @import { Frame } from "./frame.js" */
/** @import { Json, Point } from "./types.js" */
import { disc, fill, isNear, stroke } from "./pen.js";

/** Plotly's dashes, in widths of the line, of which it counts at least three pixels. @type {Record<string, number[]>} */
const DASHES = { solid: [], dot: [1, 1], dash: [3, 3], longdash: [5, 5], dashdot: [3, 1, 1, 1] };
const ARM = 0.8 / Math.SQRT2;
/** The corners of Plotly's symbols, for a radius of one. @type {Record<string, Point[]>} */
const SYMBOLS = {
  diamond: turned([[1.3, 0]]),
  x: turned([
    [ARM, 0],
    [2 * ARM, ARM],
    [ARM, 2 * ARM],
  ]),
};

/** Return the corners, followed by themselves after each quarter turn. @param {Point[]} corners */
function turned(corners) {
  const quarters = [corners];
  for (let k = 0; k < 3; k++) quarters.push(quarters[k].map(([x, y]) => [-y, x]));
  return quarters.flat();
}

/** @param {CanvasRenderingContext2D} pen @param {Drawing} drawing @param {Frame} frame */
export function sketch(pen, drawing, frame) {
  const [left, top, width, height] = frame.area;
  pen.save();
  Object.assign(pen, { lineWidth: 1, lineJoin: "miter", miterLimit: 2 });
  frame.axes.forEach((axis, k) => {
    pen.fillStyle = axis.gridcolor;
    const places = (axis.showgrid === false ? [] : frame.ticks[k]).map(({ value }) => frame.along(k, value));
    for (const place of places.filter((each) => Math.abs(each - (k ? top + height : left)) > 1)) {
      // not on an axis
      if (k) pen.fillRect(left, Math.round(place - 0.5), width, 1);
      else pen.fillRect(Math.round(place - 0.5), top, 1, height);
    }
  });
  pen.strokeStyle = frame.axes[0].linecolor;
  for (const line of frame.axisLines) stroke(pen, line);
  pen.beginPath();
  pen.rect(left, top, width, height);
  pen.clip();
  drawing.curves.forEach((trace, k) => {
    pen.globalAlpha = trace.opacity ?? 1;
    (trace.marker ? sketchMarkers : sketchLine)(pen, trace, drawing.points[k].map(frame.toPixels));
  });
  pen.restore();
}

/** @param {CanvasRenderingContext2D} pen @param {Json} trace @param {Point[]} pixels */
function sketchLine(pen, { line, fillcolor }, pixels) {
  if (fillcolor) {
    pen.fillStyle = fillcolor;
    fill(pen, pixels);
  }
  if (line.width === 0) return;
  Object.assign(pen, { strokeStyle: line.color, lineWidth: line.width });
  pen.setLineDash(DASHES[line.dash].map((length) => length * Math.max(3, line.width)));
  stroke(pen, pixels);
}

/** @param {CanvasRenderingContext2D} pen @param {Json} trace @param {Point[]} pixels */
function sketchMarkers(pen, { marker: { color, size, symbol } }, pixels) {
  Object.assign(pen, { fillStyle: color, strokeStyle: color, lineWidth: 1 });
  pen.setLineDash([]);
  for (const [x, y] of pixels.filter(isNear)) {
    const corners = SYMBOLS[symbol]?.map(([across, down]) => [x + (across * size) / 2, y + (down * size) / 2]);
    if (corners) fill(pen, corners);
    else disc(pen, [x, y], size / 2, symbol === "circle-open");
  }
}
