/** What moves is painted on a canvas over the plot, because Plotly would take several frames to redraw it. */

/** @import { Label, Look, Mark, Point } from "./types.js" */
import { wayOf } from "./drawing.js";
import { ellipseOf } from "./ellipses.js";
import { disc, fill, isNear, stroke } from "./pen.js";
import { Rows } from "./rows.js";

/** @type {Record<string, number[]>} */
export const DASHES = { solid: [], dash: [7, 4], dot: [2, 3], dashdot: [8, 3, 2, 3], longdash: [12, 5] };
const MOST_DOTS = 250;
const [DOT, NAMED_DOT, HEAD, HALO, ARROWHEAD] = [3.6, 5.5, 6.2, 8, 12]; // pixels, for type of 14 pixels

/** @typedef {{ line: Point[], dots: Point[], head?: Point, anchors?: Point[] }} Pose A mark at one moment, in the plot's coordinates. */

/**
 * @typedef {object} Figurine A mark at one moment, in pixels.
 * @property {Mark} mark
 * @property {Point[]} line
 * @property {number} width
 * @property {Point[]} dots
 * @property {Point} [head]
 * @property {{ pixel: Point, radius: number, owner?: number }[]} spots All that it covers besides its line.
 * @property {Label[]} labels
 */

export class MovingMark {
  /** @param {Mark} mark */
  constructor(mark) {
    this.mark = mark;
    this.rows = new Rows(mark.points);
  }

  /** @param {number} at The playhead. @param {(point: Point) => Point} toPixels @returns {Pose} */
  pose(at, toPixels) {
    const { kind, samples, hold, hole, owners } = this.mark;
    const position = held(at * samples, hold);
    const points = this.rows.at(position);
    if (kind === "trail") {
      const passed = this.rows.firsts(Math.floor(position) + 1);
      const dots = this.rows.length / samples < MOST_DOTS ? passed.filter((_, row) => row % samples === 0) : [];
      return { line: [...passed, points[0]], dots, head: points[0] };
    }
    if (kind === "dot")
      return points.length === 1 && !owners ? { line: [], dots: [], head: points[0] } : { line: [], dots: points };
    if (kind === "polygon") return { line: [...points, points[0]], dots: points.length <= 24 ? points : [] };
    if (kind === "name") return { line: [], dots: [], anchors: points };
    if (kind === "ellipse") return { line: ellipseOf(points, hole, toPixels), dots: [] };
    return { line: points, dots: [] };
  }

  /** @param {number} at @param {(point: Point) => Point} toPixels @param {Look} look @returns {Figurine} */
  figurine(at, toPixels, look) {
    const { mark } = this;
    const [pose, scale] = [this.pose(at, toPixels), look.size / 14];
    const [line, dots] = [pose.line.map(toPixels), pose.dots.map(toPixels)];
    const head = pose.head && toPixels(pose.head);
    const radius = (mark.owners ? NAMED_DOT : DOT) * scale;
    const spots = dots.map((pixel, k) => ({ pixel, radius, owner: mark.owners?.[k] }));
    if (head) spots.push({ pixel: head, radius: HALO * scale, owner: undefined });
    if (mark.kind === "arrow") spots.push({ pixel: line[1], radius: 0.35 * ARROWHEAD * scale, owner: undefined });
    const labels = labelsOn(mark, line, pose.anchors?.map(toPixels) ?? (head ? [head] : dots), look);
    return { mark, line, dots, head, spots, labels, width: mark.width * scale };
  }
}

/** Return the row that a mark or a window shows. @param {number} position @param {Mark["hold"]} hold */
export function held(position, hold) {
  return hold === "step" ? Math.ceil(position - 1e-6) : hold === "iterate" ? Math.floor(position + 1e-6) : position;
}

/** Return a label for each named dot, or one beside the dots, or one beyond an arrow's tip.
 * @param {Mark} mark @param {Point[]} line @param {Point[]} dots @param {Look} look @returns {Label[]} */
function labelsOn({ kind, label, labels, owners, position = "right", color: given }, line, dots, look) {
  /** @type {Label} */
  const name = {
    kind: "name",
    text: label ?? "",
    anchors: dots,
    way: wayOf(position),
    color: look.colors[given] ?? given,
  };
  if (labels) return labels.map((text, k) => ({ ...name, text, anchors: [dots[k]], owner: owners?.[k] }));
  if (!label) return [];
  if (kind !== "arrow") return [name];
  const length = Math.hypot(line[1][0] - line[0][0], line[1][1] - line[0][1]);
  const way = length > 0 ? line[1].map((each, k) => (each - line[0][k]) / length) : [1, 0];
  return [{ ...name, anchors: [line[1]], way }];
}

/** @param {CanvasRenderingContext2D} pen @param {Figurine} figurine @param {number | null} lit @param {Look} look */
export function paint(pen, { mark, line, width, dots, head, spots }, lit, look) {
  const { kind, color, head: headColor = color, dash, opacity } = mark;
  const scale = look.size / 14;
  pen.strokeStyle = pen.fillStyle = look.colors[color] ?? color;
  if (opacity) {
    pen.globalAlpha = opacity;
    fill(pen, line);
    pen.globalAlpha = 1;
  }
  pen.lineWidth = width;
  pen.setLineDash(DASHES[dash]);
  stroke(pen, width ? line : []);
  pen.setLineDash([]);
  dots.forEach((dot, k) => disc(pen, dot, spots[k].radius * (spots[k].owner === lit ? 1.8 : 1)));
  if (kind === "arrow") arrowhead(pen, line[0], line[1], ARROWHEAD * scale);
  if (head) {
    pen.fillStyle = look.paper;
    disc(pen, head, HALO * scale);
    pen.fillStyle = look.colors[headColor] ?? headColor;
    disc(pen, head, HEAD * scale);
  }
}

/** @param {CanvasRenderingContext2D} pen @param {Point} from @param {Point} to @param {number} most Its length. */
function arrowhead(pen, from, to, most) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (!isNear(to) || !(length > 3)) return;
  const size = Math.min(most, 0.7 * length);
  const [x, y] = [((to[0] - from[0]) / length) * size, ((to[1] - from[1]) / length) * size];
  pen.beginPath();
  pen.moveTo(to[0], to[1]);
  pen.lineTo(to[0] - x + 0.4 * y, to[1] - y - 0.4 * x);
  pen.lineTo(to[0] - x - 0.4 * y, to[1] - y + 0.4 * x);
  pen.fill();
}
