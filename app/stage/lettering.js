/** The size of a label and of a text, so that each can be given the room that it needs. */

/** @import { Look } from "./types.js" */
import { plainText } from "./dom.js";

const SMALL = 0.75; // of subscripts and exponents, as in stage.css
const MOST_REMEMBERED = 2000;
const [LEAST_ZOOM, MOST_ZOOM] = [0.8, 1.45];

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
/** @type {Map<string, number>} */
const widths = new Map();
document.fonts.addEventListener("loadingdone", () => widths.clear());

/** Return the width of one line of markup, in pixels, without laying out the page. @param {string} markup @param {Look} look */
export function widthOf(markup, look) {
  const key = `${look.size} ${look.family} ${markup}`;
  const known = widths.get(key);
  if (known !== undefined) return known;
  let width = 0;
  markup.split(/<\/?su[bp]>/).forEach((part, k) => {
    ruler.font = `${look.size * (k % 2 ? SMALL : 1)}px ${look.family}`;
    width += ruler.measureText(/[&<]/.test(part) ? plainText(part) : part).width;
  });
  if (widths.size > MOST_REMEMBERED) widths.clear();
  widths.set(key, width);
  return width;
}

/** @param {string} markup @param {Look} look */
export function heightOf(markup, look) {
  return look.size * (/<su[bp]>/.test(markup) ? 1.4 : 1.15);
}

/**
 * Give a sheet of mathematics the largest type at which it fits its panel. If none does, it scrolls.
 * @param {HTMLElement} text @param {boolean} mayGrow False keeps the size steady from page to page.
 */
export function fitSheet(text, mayGrow) {
  if (!text.querySelector(".sheet")) return text.style.removeProperty("--zoom");
  const fitsAt = (/** @type {number} */ zoom) => {
    text.style.setProperty("--zoom", zoom.toFixed(3));
    return text.scrollHeight <= text.clientHeight && text.scrollWidth <= text.clientWidth;
  };
  let [low, high] = [LEAST_ZOOM, (!mayGrow && Number(text.style.getPropertyValue("--zoom"))) || MOST_ZOOM];
  if (fitsAt(high)) return;
  while (high - low > 0.03) {
    const middle = (low + high) / 2;
    [low, high] = fitsAt(middle) ? [middle, high] : [low, middle];
  }
  fitsAt(low);
}
