/** Lines and areas on a canvas. They are cut down to a box first, since a deep zoom sends their points far off. */

/** @import { Point } from "./types.js" */

const FAR = 1e5; // pixels; far enough that dashes seldom begin elsewhere than Plotly's do
export const WORLD = [-FAR, -FAR, FAR, FAR];

/** Return whether a pixel is near enough to be drawn; false for NaN too. @param {Point} pixel */
export function isNear([x, y]) {
  return Math.abs(x) <= FAR && Math.abs(y) <= FAR;
}

/**
 * Return the point where the line through two points has `limit` as its coordinate k. It is measured from the nearer
 * point, whose digits would otherwise be lost.
 * @param {Point} one @param {Point} other @param {number} k @param {number} limit
 */
function crossing(one, other, k, limit) {
  const [near, far] = Math.abs(one[k] - limit) < Math.abs(other[k] - limit) ? [one, other] : [other, one];
  const across = near[1 - k] + ((limit - near[k]) / (far[k] - near[k])) * (far[1 - k] - near[1 - k]);
  return k ? [across, limit] : [limit, across];
}

/** Return whether a point is beyond one side of a box: left, top, right or bottom. @param {Point} point @param {number[]} box @param {number} side */
function isBeyond(point, box, side) {
  return side < 2 ? point[side] < box[side] : point[side - 2] > box[side];
}

/** Return the part of a segment within a box, or null. @param {Point} from @param {Point} to @param {number[]} box */
export function clipped(from, to, box) {
  if (!Number.isFinite(from[0] + from[1] + to[0] + to[1])) return null;
  for (let side = 0; side < 4; side++) {
    const [isFromOut, isToOut] = [isBeyond(from, box, side), isBeyond(to, box, side)];
    if (isFromOut && isToOut) return null;
    if (isFromOut) from = crossing(from, to, side % 2, box[side]);
    else if (isToOut) to = crossing(from, to, side % 2, box[side]);
  }
  return [from, to];
}

/** Draw a line, which NaN breaks. @param {CanvasRenderingContext2D} pen @param {Point[]} pixels */
export function stroke(pen, pixels) {
  pen.beginPath();
  let end = null;
  for (let k = 1; k < pixels.length; k++) {
    const part = clipped(pixels[k - 1], pixels[k], WORLD);
    if (!part) continue;
    if (part[0] !== end) pen.moveTo(part[0][0], part[0][1]);
    end = part[1];
    pen.lineTo(end[0], end[1]);
  }
  pen.stroke();
}

/** Fill a polygon. A second one after a NaN makes a hole. @param {CanvasRenderingContext2D} pen @param {Point[]} pixels */
export function fill(pen, pixels) {
  /** @type {Point[][]} */
  const loops = [[]];
  for (const pixel of pixels) {
    if (Number.isFinite(pixel[0] + pixel[1])) loops[loops.length - 1].push(pixel);
    else loops.push([]);
  }
  pen.beginPath();
  for (const loop of loops) {
    const corners = loop.every(isNear) ? loop : [0, 1, 2, 3].reduce(cutAt, loop);
    corners.forEach(([x, y], k) => (k ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  }
  pen.fill("evenodd");
}

/** Return a polygon without what lies beyond one side of the world (Sutherland and Hodgman). @param {Point[]} corners @param {number} side */
function cutAt(corners, side) {
  return corners.flatMap((corner, k) => {
    const [before, isOut] = [corners.at(k - 1) ?? corner, isBeyond(corner, WORLD, side)];
    const entry = isOut === isBeyond(before, WORLD, side) ? [] : [crossing(before, corner, side % 2, WORLD[side])];
    return isOut ? entry : [...entry, corner];
  });
}

/** @param {CanvasRenderingContext2D} pen @param {Point} pixel @param {number} radius */
export function disc(pen, pixel, radius, isOpen = false) {
  if (!isNear(pixel)) return;
  pen.beginPath();
  pen.arc(pixel[0], pixel[1], radius, 0, 2 * Math.PI);
  if (isOpen) pen.stroke();
  else pen.fill();
}
