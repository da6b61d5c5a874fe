/** All the words in a picture: the axes' titles and ticks, the names of what stands still, and of what moves. */

/** @import { Drawing } from "./drawing.js" */
/** @import { Figurine } from "./marks.js" */
/** @import { Look, Placed, Point, Screen } from "./types.js" */
import { element, setMarkup } from "./dom.js";
import { place } from "./placing.js";
import { Room } from "./room.js";

const CLEARANCE = 1.5; // pixels on each side of a line

/**
 * Return every label with its place. A name whose anchor is out of sight is not among them.
 * The first choice goes to what stands still, then to the longest of what moves, and last to what may be left out.
 * @param {Drawing} drawing @param {Screen} screen @param {Figurine[]} figurines The marks as they stand.
 * @param {number[][]} covered Boxes that lie over the picture. @param {Look} look
 */
export function labelsOf(drawing, screen, figurines, covered, look) {
  const [left, top, width, height] = screen.area;
  const box = [left, top, left + width, top + height];
  const isSeen = (/** @type {Point} */ [x, y]) =>
    box[0] - 1 <= x && x <= box[2] + 1 && box[1] - 1 <= y && y <= box[3] + 1;
  const moving = figurines.flatMap((each) => each.labels).sort((a, b) => b.text.length - a.text.length);
  const names = [...drawing.labels(screen.toPixels), ...moving]
    .sort((a, b) => Number(a.isOptional ?? false) - Number(b.isOptional ?? false))
    .map((label) => ({ ...label, anchors: label.anchors.filter(isSeen) }))
    .filter(({ anchors }) => anchors.length > 0);
  const room = new Room(screen.size);
  const onFlatAxes = drawing.isSpace ? [] : place(screen.labels, room, look); // they lie outside the ink
  if (names.length === 0 && !drawing.isSpace) return onFlatAxes;
  for (const each of covered) room.addBox(each);
  for (const line of screen.axisLines) room.addLine(line, 2 * CLEARANCE, [0, 0, ...screen.size]);
  drawing.curves.forEach(({ line, marker }, k) => {
    const pixels = drawing.points[k].map(screen.toPixels);
    if (marker) for (const pixel of pixels.filter(isSeen)) room.addSpot(pixel, marker.size / 2 + CLEARANCE);
    else if (line?.width) room.addLine(pixels, line.width + 2 * CLEARANCE, box);
  });
  for (const { line, width, spots } of figurines) {
    room.addLine(line, width + 2 * CLEARANCE, box);
    for (const { pixel, radius } of spots) if (isSeen(pixel)) room.addSpot(pixel, radius + CLEARANCE);
  }
  return [...onFlatAxes, ...place(drawing.isSpace ? [...screen.labels, ...names] : names, room, look)];
}

/** The labels as elements over the plot. One that found no place is hidden. */
export class LabelLayer {
  node = element("div", { class: "labels" });
  /** @type {Placed[]} */
  placed = [];

  /** @param {Placed[]} placed @param {number | null} lit */
  show(placed, lit) {
    this.placed = placed;
    while (this.node.children.length > placed.length) this.node.lastChild?.remove();
    placed.forEach(({ kind, text, box, color, owner, isUpright }, k) => {
      const node = /** @type {HTMLElement} */ (this.node.children[k] ?? this.node.appendChild(element("span")));
      setMarkup(node, text);
      const [x, y] = box ? [0, 1].map((j) => Math.round((box[j] + box[2 + j]) / 2)) : [0, 0];
      const look = {
        class: `${kind}${isUpright ? " upright" : ""}${owner !== undefined && owner === lit ? " lit" : ""}`,
        style: `left:${x}px;top:${y}px${color ? `;color:${color}` : ""}`,
      };
      for (const [name, value] of Object.entries(look))
        if (node.getAttribute(name) !== value) node.setAttribute(name, value);
      node.toggleAttribute("hidden", !box);
    });
  }

  /** Return the constraint whose label is at a pixel. @param {Point} pixel */
  ownerAt([x, y]) {
    const isOn = (/** @type {Placed} */ { box }) => box && box[0] <= x && x <= box[2] && box[1] <= y && y <= box[3];
    return this.placed.find((label) => label.owner !== undefined && isOn(label))?.owner;
  }
}
