/** The ticks of an axis: round numbers, as many as its length has room for. */

/** @import { Json, Look } from "./types.js" */
import { widthOf } from "./lettering.js";

/** @typedef {{ value: number, text: string }} Tick */

/**
 * Return the densest ticks whose labels keep apart. On a logarithmic axis the range holds exponents.
 * @param {Json} axis @param {number[]} range @param {number} length In pixels. @param {boolean} isUpright @param {Look} look
 */
export function ticksOf(axis, range, length, isUpright, look) {
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const place = (/** @type {Tick} */ tick) => (axis.type === "log" ? Math.log10(tick.value) : tick.value);
  /** Return whether that many letters' room is left between neighbours. @param {Tick[]} ticks @param {number} room */
  const fit = (ticks, room) => {
    const sizes = ticks.map(({ text }) => (isUpright ? 1.4 * look.size : widthOf(text, look)));
    const apart = (/** @type {number} */ k) => ((place(ticks[k]) - place(ticks[k - 1])) * length) / (high - low);
    return ticks.every((_, k) => k === 0 || apart(k) >= (sizes[k] + sizes[k - 1]) / 2 + room * look.size);
  };
  const all = axis.type === "log" ? logarithmic(low, high) : linear(low, high, axis);
  const choices = all.filter((ticks) => ticks.length > 1);
  const roomy = choices.find((ticks) => fit(ticks, isUpright ? 1.7 : 3.2));
  return roomy ?? choices.findLast((ticks) => fit(ticks, 0)) ?? choices.at(-1)?.slice(0, 1) ?? [];
}

/** Return sets of evenly spaced ticks, densest first. @param {number} low @param {number} high @param {Json} axis */
function linear(low, high, axis = {}) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 10));
  const least = Math.max((high - low) / 12, axis.tickformat === "d" ? 1 : 0, 1e-13 * Math.abs(high));
  const steps = [1, 2, 5, 10, 20, 50, 100].map((factor) => factor * unit).filter((step) => step >= least);
  const first = axis.rangemode === "nonnegative" ? Math.max(0, low) : low;
  return steps.map((step) =>
    multiples(step, first, high).map((value) => {
      const text = numeral(value, step, Math.max(-low, high));
      return { value, text: axis.labelalias?.[text] ?? text };
    }),
  );
}

/** Return sets of ticks between two exponents, densest first. @param {number} low @param {number} high */
function logarithmic(low, high) {
  if (high - low < 0.8) return linear(10 ** low, 10 ** high);
  const isPlain = low > -3.5 && high < 4.5;
  /** @param {number} digit @param {number} power @returns {Tick} */
  const tick = (digit, power) => {
    const value = Number(`${digit}e${power}`);
    const written = `${digit === 1 ? "" : `${digit}×`}10<sup>${String(power).replace("-", "−")}</sup>`;
    return { value, text: isPlain || power === 0 ? String(value) : written };
  };
  const fine = multiples(1, low - 1, high)
    .flatMap((power) => [1, 2, 5].map((digit) => tick(digit, power)))
    .filter(({ value }) => 10 ** low <= value && value <= 10 ** high);
  const decades = [1, 2, 3, 4, 5, 10, 20, 50, 100].filter((step) => step >= (high - low) / 12);
  const coarse = decades.map((step) => multiples(step, low, high).map((power) => tick(1, power)));
  return high - low < 2 ? [fine, ...coarse] : coarse;
}

/** @param {number} step @param {number} low @param {number} high */
function multiples(step, low, high) {
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: Math.min(last - first + 1, 700) }, (_, k) =>
    Number(((first + k) * step).toPrecision(15)),
  );
}

/** Return a tick's text. @param {number} value @param {number} step @param {number} largest Of the whole axis. */
function numeral(value, step, largest) {
  const isExtreme = step < 1e-3 ? largest < 1e-2 : largest >= 1e6 && step >= 1e3;
  const text = value !== 0 && isExtreme ? value.toExponential() : String(value);
  return text.replace("e+", "e").replaceAll("-", "−");
}
