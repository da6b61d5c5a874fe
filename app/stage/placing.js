/**
 * Finds a place for every label of every view: within the panel, off all lines and dots, and clear of other labels.
 * A label tries the side that it asks for, then other sides and other anchors, and then moves away on a leader line.
 * One that finds no place is left out.
 */

/** @import { Room } from "./room.js" */
/** @import { Label, Look, Placed, Point } from "./types.js" */
import { heightOf, widthOf } from "./lettering.js";

const GAP = 0.3; // between a label and its anchor, in heights of the type
const LEADS_FROM = 0.9; // the further distance from which a leader line is drawn
const MOST_INKED = 0.6; // of a leader line; beyond it the eye cannot follow
const OWN_DOT = 0.9; // the start of a leader line, which lies on what it points to
const LIFTS = [0, 0.15, 0.3, 0.45]; // of a tick's own height
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8].map((count) => (count * Math.PI) / 8);
const RANKS = [0, 1, 2, 3, 4, 5, 6]; // of a label's anchors
/** Each further distance with each turn away from the side asked for and each anchor, the least disturbing first. */
const TRIES = [0, 0.3, 0.7, 1.4, 2.2, 3.2, 4.5, 6, 8, 10, 13]
  .flatMap((distance) => TURNS.flatMap((turn) => RANKS.map((rank) => ({ distance, turn, rank }))))
  .map((each) => ({ ...each, cost: each.distance + 0.4 * Math.abs(each.turn) + 0.22 * each.rank }))
  .sort((one, other) => one.cost - other.cost);

/** Place the labels in their order, and take their room. @param {Label[]} labels @param {Room} room @param {Look} look @returns {Placed[]} */
export function place(labels, room, look) {
  return labels.map((label) => {
    const size = [widthOf(label.text, look), heightOf(label.text, look)];
    if (label.isUpright) size.reverse();
    const found = label.isFixed ? fixedPlace(label, size, room) : freePlace(label, size, room, look.size);
    if (found.box) room.addLabel(found.box);
    if (found.leader) room.addLine(found.leader, 2, [0, 0, ...room.size]);
    return { ...label, ...found };
  });
}

/**
 * A label of an axis has one place. It gives way only to the panel's edge, and a little to its neighbour at a corner.
 * @param {Label} label @param {number[]} size @param {Room} room
 */
function fixedPlace({ anchors, way, gap = 0 }, size, room) {
  const wanted = boxBeside(anchors[0], way, gap, size);
  const shift = [0, 1].map((k) => Math.max(0, -wanted[k]) - Math.max(0, wanted[2 + k] - room.size[k] + 0.01));
  const boxes = LIFTS.map((lift) => wanted.map((side, k) => side + shift[k % 2] - (k % 2) * lift * size[1]));
  const isNearEnough = shift.every((length, k) => Math.abs(length) < size[k] / 2);
  return { box: (isNearEnough && boxes.find((box) => room.isFree(box))) || null, leader: null };
}

/** @param {Label} label @param {number[]} size @param {Room} room @param {number} em */
function freePlace(label, size, room, em) {
  const centred = boxBeside(label.anchors[0], [0, 0], 0, size);
  if (!label.way[0] && !label.way[1] && room.isFree(centred)) return { box: centred, leader: null };
  let lastResort = null; // on a leader line that is hard to follow
  for (const { box, leader } of placesFor(label, size, em)) {
    if (!room.isFree(box)) continue;
    const beneath = leader && room.beneath(leader, OWN_DOT * em);
    if (beneath?.hasLabel) continue;
    if (!beneath || (!beneath.hasDot && beneath.inked <= MOST_INKED)) return { box, leader };
    lastResort ??= { box, leader };
  }
  return (!label.isOptional && lastResort) || { box: null, leader: null };
}

/** Yield the places that a label may take, the best first. @param {Label} label @param {number[]} size @param {number} em */
function* placesFor({ kind, anchors, way, gap }, size, em) {
  const angle = Math.atan2(way[1], way[0]);
  for (const { distance, turn, rank } of TRIES) {
    if (rank >= anchors.length) continue;
    const [anchor, side] = [anchors[rank], [Math.cos(angle + turn), Math.sin(angle + turn)]];
    const length = (gap ?? GAP * em) + distance * em;
    const end = anchor.map((each, k) => each + (length - 3) * side[k]);
    const leader = distance < LEADS_FROM || kind === "title" ? null : [anchor, end];
    yield { box: boxBeside(anchor, side, length, size), leader };
  }
}

/**
 * Return the box of that size whose nearest side or corner is `gap` away from the anchor, that way.
 * @param {Point} anchor @param {number[]} way @param {number} gap @param {number[]} size
 */
function boxBeside(anchor, way, gap, size) {
  const middle = anchor.map((each, k) => each + gap * way[k] + (Math.max(-1, Math.min(1, 2 * way[k])) * size[k]) / 2);
  return [-1, 1].flatMap((side) => middle.map((each, k) => each + (side * size[k]) / 2));
}
