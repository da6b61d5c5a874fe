/** The outline of an ellipse or an ellipsoid that Python gives by its middle and its semi-axes. */

/** @import { Point } from "./types.js" */

const CIRCLE = Array.from({ length: 120 }, (_, k) => [Math.cos, Math.sin].map((wave) => wave((k * Math.PI) / 60)));
const SPHERE = Array.from({ length: 900 }, (_, k) => {
  const [height, turn] = [(2 * k + 1) / 900 - 1, k * Math.PI * (3 - Math.sqrt(5))]; // the golden angle spreads them evenly
  return [...[Math.cos, Math.sin].map((wave) => wave(turn) * Math.sqrt(1 - height ** 2)), height];
});

/**
 * Return the closed outline as it is seen, and after a NaN that of a hole which is `hole` times as large.
 * @param {Point[]} points @param {number | undefined} hole @param {(point: Point) => Point} toPixels
 */
export function ellipseOf([middle, ...axes], hole, toPixels) {
  /** @param {number} size */
  const outline = (size) => {
    const points = (axes.length === 2 ? CIRCLE : SPHERE).map((unit) =>
      middle.map((each, k) => axes.reduce((sum, axis, j) => sum + size * unit[j] * axis[k], each)),
    );
    return axes.length === 2 ? [...points, points[0]] : silhouette(points, toPixels);
  };
  return hole ? [...outline(1), middle.map(() => NaN), ...outline(hole).reverse()] : outline(1);
}

/** Return the points on the convex hull of their pixels, in order (Andrew's chain). @param {Point[]} points @param {(point: Point) => Point} toPixels */
function silhouette(points, toPixels) {
  const seen = points
    .map((point) => ({ point, pixel: toPixels(point) }))
    .filter(({ pixel }) => !isNaN(pixel[0]))
    .sort((a, b) => a.pixel[0] - b.pixel[0]);
  return [seen, [...seen].reverse()].flatMap((half) => {
    /** @type {typeof seen} */
    const chain = [];
    for (const next of half) {
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2].pixel, chain[chain.length - 1].pixel, next.pixel))
        chain.pop();
      chain.push(next);
    }
    return chain.map(({ point }) => point);
  });
}

/** @param {Point} a @param {Point} b @param {Point} c */
function turnsLeft(a, b, c) {
  return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
}
