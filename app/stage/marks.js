/** What moves is painted on a canvas over the plot, because Plotly would take several frames to redraw it. */

/** @import { Look, Mark, Point } from "./types.js" */
import { Rows } from "./rows.js";

/** @type {Record<string, number[]>} */
export const DASHES = { solid: [], dash: [7, 4], dot: [2, 3], dashdot: [8, 3, 2, 3], longdash: [12, 5] };
const FAR = 1e6; // pixels; beyond it a canvas loses precision
const MOST_DOTS = 250;

/** @typedef {{ line: Point[], dots: Point[], head?: Point }} Pose A mark at one moment, in the plot's coordinates. */

export class MovingMark {
  /** @param {Mark} mark */
  constructor(mark) {
    this.mark = mark;
    this.rows = new Rows(mark.points);
  }

  /** @param {number} at The playhead. @returns {Pose} */
  pose(at) {
    const { kind, samples, hold } = this.mark;
    const exact = at * samples;
    const position = hold === "step" ? Math.ceil(exact - 1e-6) : hold === "iterate" ? Math.floor(exact + 1e-6) : exact;
    const points = this.rows.at(position);
    if (kind === "trail") {
      const passed = this.rows.firsts(Math.floor(position) + 1);
      const dots = this.rows.length / samples < MOST_DOTS ? passed.filter((_, row) => row % samples === 0) : [];
      return { line: [...passed, points[0]], dots, head: points[0] };
    }
    if (kind === "dot")
      return points.length === 1 ? { line: [], dots: [], head: points[0] } : { line: [], dots: points };
    if (kind === "polygon") return { line: [...points, points[0]], dots: points.length <= 24 ? points : [] };
    return { line: points, dots: [] };
  }

  /** @param {CanvasRenderingContext2D} pen @param {number} at @param {(point: Point) => Point} toPixels @param {Look} look */
  paint(pen, at, toPixels, look) {
    const { kind, color, head: headColor = color, dash, width, label } = this.mark;
    const { line, dots, head } = this.pose(at);
    const scale = look.size / 14;
    const pixels = line.map(toPixels);
    pen.strokeStyle = pen.fillStyle = look.colors[color] ?? color;
    pen.lineWidth = width * scale;
    pen.setLineDash(DASHES[dash]);
    stroke(pen, pixels);
    pen.setLineDash([]);
    for (const dot of dots) disc(pen, toPixels(dot), 3.6 * scale);
    if (kind === "arrow") arrowhead(pen, pixels[0], pixels[1], scale, label);
    if (head) {
      pen.fillStyle = look.paper;
      disc(pen, toPixels(head), 8 * scale);
      pen.fillStyle = look.colors[headColor] ?? headColor;
      disc(pen, toPixels(head), 6.2 * scale);
    }
  }
}

/** Return whether a pixel is near enough for a canvas to draw it; false for NaN too. @param {Point} pixel */
export function isNear([x, y]) {
  return Math.abs(x) < FAR && Math.abs(y) < FAR;
}

/** @param {CanvasRenderingContext2D} pen @param {Point[]} pixels */
function stroke(pen, pixels) {
  pen.beginPath();
  pixels.forEach((pixel, k) => {
    if (!isNear(pixel)) return;
    if (k > 0 && isNear(pixels[k - 1])) pen.lineTo(pixel[0], pixel[1]);
    else pen.moveTo(pixel[0], pixel[1]);
  });
  pen.stroke();
}

/** @param {CanvasRenderingContext2D} pen @param {Point} pixel @param {number} radius */
function disc(pen, pixel, radius) {
  if (!isNear(pixel)) return;
  pen.beginPath();
  pen.arc(pixel[0], pixel[1], radius, 0, 2 * Math.PI);
  pen.fill();
}

/** @param {CanvasRenderingContext2D} pen @param {Point} from @param {Point} to @param {number} scale @param {string} [label] */
function arrowhead(pen, from, to, scale, label) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (!isNear(to) || !(length > 3)) return;
  const size = Math.min(12 * scale, 0.7 * length);
  const [x, y] = [((to[0] - from[0]) / length) * size, ((to[1] - from[1]) / length) * size];
  pen.beginPath();
  pen.moveTo(to[0], to[1]);
  pen.lineTo(to[0] - x + 0.4 * y, to[1] - y - 0.4 * x);
  pen.lineTo(to[0] - x - 0.4 * y, to[1] - y + 0.4 * x);
  pen.fill();
  if (label) pen.fillText(label, to[0] + 6, to[1] - 6);
}
