"""What the stage puts on the screen, read back and held to the scene that it was sent."""

import json

import numpy as np

from scenes import Mark, finite, near, pieces_of, points_of

# Moves the playhead, and returns what is then painted on a panel's canvas, in pixels of the window.
PAINT = """(panel, playhead) => {
    const canvas = panel.querySelector(".picture > canvas"), pen = canvas.getContext("2d");
    const box = canvas.getBoundingClientRect(), painted = { lines: [], discs: [], tips: [], areas: [] };
    const place = (x, y) => {
        const point = pen.getTransform().transformPoint({ x, y });
        const across = canvas.clientWidth / canvas.width, down = canvas.clientHeight / canvas.height;
        return [box.left + point.x * across, box.top + point.y * down];
    };
    let path = [], disc = null;
    const spies = {
        beginPath: () => ([path, disc] = [[], null]),
        moveTo: (x, y) => path.push([place(x, y)]),
        lineTo: (x, y) => path.at(-1).push(place(x, y)),
        arc: (x, y) => (disc = place(x, y)),
        clip: () => Object.assign(painted, { lines: [], discs: [], tips: [], areas: [] }), // marks follow it
        stroke: () => painted.lines.push({ pieces: path, color: pen.strokeStyle }),
        fill: rule => (disc ? painted.discs.push(disc) : rule ? painted.areas.push(path) : painted.tips.push(path[0])),
    };
    for (const [name, spy] of Object.entries(spies))
        pen[name] = (...given) => (spy(...given), CanvasRenderingContext2D.prototype[name].apply(pen, given));
    const scrubber = panel.closest(".ipm-stage").querySelector(".scrubber");
    scrubber.value = playhead;
    scrubber.dispatchEvent(new Event("input"));
    for (const name of Object.keys(spies)) delete pen[name];
    return JSON.stringify(painted);
}"""
# Where Plotly itself puts points: by its axes in the plane, and by WebGL's box and matrices in space.
PIXELS = """(panel, text) => JSON.stringify((points => {
    const plot = panel.querySelector("div.plot"), { xaxis, yaxis, scene } = plot._fullLayout;
    const box = (scene?._scene.glplot.canvas ?? plot).getBoundingClientRect();
    if (!scene) return points.map(([x, y]) =>
        [box.left + xaxis._offset + xaxis._m * xaxis.c2l(x) + xaxis._b,
         box.top + yaxis._offset + yaxis._m * yaxis.c2l(y) + yaxis._b]);
    const { bounds: [low, high], cameraParams: { model, view, projection } } = scene._scene.glplot;
    const ranges = [scene.xaxis.range, scene.yaxis.range, scene.zaxis.range];
    return points.map(point => {
        const inBox = ranges.map(([from, to], k) => low[k] + (high[k] - low[k]) * (point[k] - from) / (to - from));
        const { x, y, w } = [model, view, projection].reduce(
            (seen, matrix) => seen.matrixTransform(new DOMMatrix([...matrix])), new DOMPoint(...inBox));
        if (w <= 0) return [NaN, NaN]; // behind the camera
        return [box.left + box.width * (1 + x / w) / 2, box.top + box.height * (1 - y / w) / 2];
    });
})(JSON.parse(text)))"""
RANGES = """panel => {
    const layout = panel.querySelector("div.plot")._fullLayout, axes = layout.scene ?? layout;
    return [axes.xaxis, axes.yaxis, axes.zaxis].filter(Boolean).map(axis => axis.range);
}"""
PLOTTED = """panel => panel.querySelector("div.plot")._fullData.map(trace => JSON.stringify(
    [trace.x, trace.y, trace.z].filter(Boolean).map(values => Array.from(values))))"""


def pixels(panel, points):
    """Where the plot has these points; NaN stays NaN."""
    found, is_known = np.full((len(points), 2), np.nan), np.isfinite(points).all(axis=1)
    if is_known.any():
        found[is_known] = json.loads(panel.evaluate(PIXELS, json.dumps(points[is_known].tolist())))
    return found


def pose(mark, playhead):
    """The line, the dots and the moving head that `Panel.mark` describes."""
    kind, row, nothing = mark.sent["kind"], mark.row(playhead), mark.row(playhead)[:0]
    if kind == "trail":
        passed = mark.rows[: int(mark.position(playhead)) + 1]
        return np.vstack([passed, row]), passed[:: mark.sent["samples"]], row
    if kind in ("name", "ellipse"):
        return nothing, nothing, nothing
    if kind == "dot":
        return (nothing, nothing, row) if len(row) == 1 and "owners" not in mark.sent else (nothing, row, nothing)
    return (np.vstack([row, row[:1]]), row, nothing) if kind == "polygon" else (row, nothing, nothing)


def assert_arrowhead(corners, foot, tip):
    """It is at the tip, and its two barbs lie back along the shaft, one on each side."""
    way = (tip - foot) / np.linalg.norm(tip - foot)
    (back, side), (same, other) = (np.array(corners[1:]) - tip) @ np.array([way, [-way[1], way[0]]]).T
    assert corners[0] == near(tip, abs=0.1)
    assert back < -1 and abs(side) > 0.5 and (same, other) == near((back, -side), abs=0.2)


def assert_outline(panel, pieces, mark, playhead):
    """Each piece reaches as far in every direction as the ellipse or the ellipsoid does, or its hole."""
    middle, *axes = mark.row(playhead)
    units = np.random.default_rng(0).standard_normal((3000, len(axes)))
    spokes = units / np.linalg.norm(units, axis=1, keepdims=True) @ axes
    ways = np.array([np.cos(np.arange(24)), np.sin(np.arange(24))])
    for piece, size in zip(pieces, [1, mark.sent["hole"]] if "hole" in mark.sent else [1], strict=True):
        assert (piece @ ways).max(axis=0) == near((pixels(panel, middle + size * spokes) @ ways).max(axis=0), abs=1)


def assert_painted(panel, picture, playhead, lit=None):
    """Every mark is on the canvas where Plotly would put it, in its colour, and nothing else is."""
    painted = json.loads(panel.evaluate(PAINT, playhead))
    marks = [Mark(each) for each in picture.panel["marks"] if each.get("owner", lit) == lit]
    parts = [part for mark in marks for part in pose(mark, playhead)]
    ends = np.cumsum([len(part) for part in parts])
    placed = np.split(pixels(panel, np.vstack(parts)), ends[:-1]) if parts else []
    discs, tips, areas = [], iter(painted["tips"]), iter(painted["areas"])
    for k, (mark, drawn) in enumerate(zip(marks, painted["lines"], strict=True)):
        line, dots, head = placed[3 * k : 3 * k + 3]
        pieces = [near(piece, abs=0.1) for piece in pieces_of(line) if len(piece) > 1]
        assert drawn["color"] == mark.sent["color"]
        if mark.sent["kind"] == "ellipse":
            assert_outline(panel, drawn["pieces"], mark, playhead)
        else:
            assert drawn["pieces"] == pieces
        if "opacity" in mark.sent:
            assert next(areas) == drawn["pieces"]
        discs += [*finite(dots), *finite(head), *finite(head)]  # a head has a halo
        if mark.sent["kind"] == "arrow" and np.linalg.norm(line[1] - line[0]) > 3:
            assert_arrowhead(next(tips), *line)
    assert painted["discs"] == [near(each, abs=0.1) for each in discs]
    assert next(tips, None) is None and next(areas, None) is None


def curves_of(page):
    """What Plotly is given. The texts are set by the stage."""
    return [curve for curve in page.panel["data"] if curve.get("mode") != "text"]


def assert_plotted(panel, page, playhead):
    """Plotly holds the points that were sent, and shows at least the ranges that were asked for."""
    for curve, held in zip(curves_of(page), panel.evaluate(PLOTTED), strict=True):
        if curve["type"] != "contour":
            assert near(points_of(curve)) == np.array(json.loads(held), float).T, curve["name"]
    asked, tracking = [axis["range"] for axis in page.axes], page.panel.get("tracking")
    asked = Mark({**tracking, "points": tracking["ranges"]}).row(playhead) if tracking else asked
    for ends, shown in zip(asked, ranges(panel), strict=True):
        (low, high), size = np.sort(ends), np.ptp(ends)
        assert min(shown) <= low + 1e-3 * size and high - 1e-3 * size <= max(shown)
        assert np.sign(np.diff(shown)) == np.sign(np.diff(ends))


def ranges(panel):
    return panel.evaluate(RANGES)
