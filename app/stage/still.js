/** A panel as one Plotly figure, to be saved: with its title, its legend, its labels and its marks as they stand. */

/** @import { MovingMark } from "./marks.js" */
/** @import { PanelView } from "./panel.js" */
/** @import { Json, Look, Placed, Point, Screen } from "./types.js" */
import { labelsOf } from "./labels.js";

const FLAT_SIZE = [720, 550]; // a picture in space keeps the size of its panel, for which its camera is set
const [HEADING, LEGEND] = [70, 200]; // pixels above and beside

/** @param {PanelView} view @param {number} at @param {Look} look @returns {{ data: Json[], layout: Json } | null} */
export function stillOf({ picture: { plot, marks }, panel, size }, at, look) {
  const { drawing, isSpace } = plot;
  const frame = drawing && !isSpace ? plot.frameFor(drawing, FLAT_SIZE, look) : null;
  const screen = frame ?? plot.screen(look);
  if (!drawing || !screen) return null;
  const shown = marks.filter(({ mark }) => mark.owner === undefined);
  const figurines = shown.map((each) => each.figurine(at, screen.toPixels, look));
  const labels = labelsOf(drawing, screen, figurines, [], look);
  const { data, layout } = plot.figure(drawing, frame, frame ? FLAT_SIZE : size, look);
  const { margin, width, height } = layout;
  Object.assign(layout, {
    title: { text: panel.title, subtitle: { text: panel.note, font: { size: 0.7 * look.size } } },
    showlegend: true,
    paper_bgcolor: look.paper,
    ...{ width: width + LEGEND, height: height + HEADING },
    margin: { ...margin, t: margin.t + HEADING, r: margin.r + LEGEND, autoexpand: false },
    ...wordsOf(labels, screen),
  });
  return { data: [...data, ...shown.flatMap((each) => tracesOf(each, at, screen, look))], layout };
}

/** Return the labels as Plotly's annotations, and their leader lines as shapes. @param {Placed[]} labels @param {Screen} screen */
function wordsOf(labels, { area: [left, top, width, height] }) {
  const paper = { xref: "paper", yref: "paper" };
  const onPaper = (/** @type {Point} */ [x, y]) => [(x - left) / width, 1 - (y - top) / height];
  const annotations = labels.flatMap(({ text, box, color, isUpright }) => {
    if (!box) return [];
    const [x, y] = onPaper([(box[0] + box[2]) / 2, (box[1] + box[3]) / 2]);
    const look = { xanchor: "center", yanchor: "middle", showarrow: false, textangle: isUpright ? -90 : 0 };
    return { ...paper, ...look, text, x, y, font: { color } };
  });
  const shapes = labels.flatMap(({ leader, color }) => {
    if (!leader) return [];
    const [[x0, y0], [x1, y1]] = leader.map(onPaper);
    return { ...paper, type: "line", x0, y0, x1, y1, line: { color, width: 1 } };
  });
  return { annotations, shapes };
}

/** @param {MovingMark} moving @param {number} at @param {Screen} screen @param {Look} look @returns {Json[]} */
function tracesOf(moving, at, screen, look) {
  const { kind, dash, width, opacity } = moving.mark;
  const [color, isSpace] = [look.colors[moving.mark.color] ?? moving.mark.color, moving.rows.dimension === 3];
  const trace = (/** @type {Point[]} */ points, /** @type {Json} */ style) => {
    const [x, y, z] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
    return { type: isSpace ? "scatter3d" : "scatter", showlegend: false, x, y, ...(isSpace && { z }), ...style };
  };
  const { line, dots, head } = moving.pose(at, screen.toPixels);
  const tip = kind === "arrow" && {
    mode: "lines+markers",
    marker: { symbol: "arrow", angleref: "previous", size: [0, 13] },
  };
  const inside = line.filter((point) => !Number.isNaN(point[0])); // joined to its hole, which Plotly would fill too
  const tint = { mode: "none", fill: "toself", fillcolor: color, opacity };
  return [
    ...(opacity && !isSpace ? [trace(inside, tint)] : []),
    trace(line, { mode: "lines", line: { color, dash, width }, ...tip }),
    trace(dots, { mode: "markers", marker: { color, size: isSpace ? 4 : 7 } }),
    trace(head ? [head] : [], { mode: "markers", marker: { color, size: isSpace ? 7 : 13 } }),
  ];
}
