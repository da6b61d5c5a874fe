"""A moving mark at one moment, as Plotly's traces. It stands where `stage/marks.js` paints it."""

import math

import numpy as np

from ipm.arrays import Array

from ...views.panel import Json, Panel, beside, broken
from ...views.style import PAPER, Style

MOST_DOTS, MOST_CORNERS = 250, 24
_TURN = np.linspace(0, 2 * np.pi, 121)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


def _position(count: int, timing: Json, playhead: float) -> float:
    exact = playhead * timing["samples"]
    held = {"step": math.ceil(exact - 1e-6), "iterate": math.floor(exact + 1e-6)}.get(timing.get("hold", ""), exact)
    return float(min(held, count - 1))


def row_at(rows: Array, timing: Json, playhead: float) -> Array:
    """Return the row at the playhead, blended between two frames."""
    row, share = divmod(_position(len(rows), timing, playhead), 1)
    here = rows[int(row)].astype(float)
    return np.asarray(here + share * (rows[int(row) + 1] - here) if share > 1e-9 else here)


def traces_of(mark: Json, playhead: float) -> list[Json]:
    """Return the mark's line, its dots and its labels."""
    points, kind = np.atleast_2d(row_at(mark["points"], mark, playhead)), mark["kind"]
    sheet = Panel("")  # only for its ways to draw
    if kind == "trail":
        _trail(sheet, mark, points, int(_position(len(mark["points"]), mark, playhead)))
    elif kind == "dot":
        _dots(sheet, mark, points)
    elif kind == "arrow":
        _arrow(sheet, mark, points)
    elif kind == "ellipse":
        _ellipse(sheet, mark, points[0], points[1:])
    elif kind != "name":
        _outline(sheet, mark, np.vstack([points, points[:1]]) if kind == "polygon" else points)
    if kind == "polygon" and len(points) <= MOST_CORNERS:
        sheet.dots(points, mark["color"], role=f"dots of {mark['name']}")
    _labels(sheet, mark, points)
    return sheet.data


def _look(mark: Json) -> Style:
    return Style(mark["color"], mark["dash"], mark["width"])


def _trail(sheet: Panel, mark: Json, head: Array, last_row: int) -> None:
    rows = mark["points"].reshape(len(mark["points"]), -1, head.shape[-1])[:, 0]
    sheet.line(np.vstack([rows[: last_row + 1], head[:1]]), _look(mark), role=f"trail of {mark['name']}")
    if len(rows) / mark["samples"] < MOST_DOTS:
        marked = np.arange(last_row + 1) % mark["samples"] == 0
        sheet.dots(rows[: last_row + 1][marked], mark["color"], role=f"passed dots of {mark['name']}")
    _head(sheet, mark, head[:1])


def _head(sheet: Panel, mark: Json, point: Array) -> None:
    sheet.dots(point, mark.get("head") or mark["color"], size=13, role=f"head of {mark['name']}")
    sheet.data[-1]["marker"]["line"] = {"color": PAPER, "width": 1.5}


def _dots(sheet: Panel, mark: Json, points: Array) -> None:
    if len(points) == 1 and "owners" not in mark:
        _head(sheet, mark, points)
    else:
        sheet.dots(points, mark["color"], size=11 if "owners" in mark else 7, role=mark["name"])


def _arrow(sheet: Panel, mark: Json, ends: Array) -> None:
    """Draw a line with a tip. In space Plotly has no such marker, so the tip is a diamond."""
    sheet.line(ends, _look(mark), role=mark["name"])
    flat = {"symbol": "arrow", "angleref": "previous", "size": [0, 14]}
    tip = flat if ends.shape[-1] == 2 else {"symbol": "diamond", "size": [0, 7]}
    sheet.data[-1] |= {"mode": "lines+markers", "marker": {"color": mark["color"], "opacity": 1, **tip}}


def _outline(sheet: Panel, mark: Json, points: Array) -> None:
    if mark.get("opacity") and points.shape[-1] == 2:
        inside = points[np.isfinite(points).all(axis=1)]  # joined to its hole, which Plotly would fill too
        sheet.area(inside, _look(mark).thin(0), mark["opacity"], role=f"inside of {mark['name']}")
    sheet.line(points, _look(mark), role=mark["name"])


def _ellipse(sheet: Panel, mark: Json, middle: Array, axes: Array) -> None:
    sizes = (1.0, mark["hole"]) if mark.get("hole") else (1.0,)
    if len(axes) == 2:
        _outline(sheet, mark, broken(middle + size * _CIRCLE[:: (-1) ** k] @ axes for k, size in enumerate(sizes)))
    elif np.isfinite(axes).all():  # an outline would hold for one camera only, so an ellipsoid is a surface
        heights = np.linspace(-np.pi / 2, np.pi / 2, 21)[:, None, None]
        sphere = np.concatenate([np.cos(heights) * _CIRCLE[::3], np.sin(heights).repeat(41, axis=1)], axis=2)
        corners = (41 * np.arange(20)[:, None] + np.arange(40)).ravel()[:, None]
        triangles = np.vstack([corners + np.array([0, 1, 41]), corners + np.array([1, 42, 41])])
        for size in sizes:
            vertices = middle + size * sphere.reshape(-1, 3) @ axes
            sheet.surface(vertices, triangles, mark["color"], 0.12, role=mark["name"])


def _labels(sheet: Panel, mark: Json, points: Array) -> None:
    role, color = f"name of {mark['name']}", mark["color"]
    if mark.get("labels"):
        sheet.labels(points, mark["labels"], "middle right", color, role=role)
    elif mark.get("label") and mark["kind"] == "arrow":
        sheet.labels(points[1:2], [mark["label"]], beside((points[1] - points[0])[:2]), color, role=role)
    elif mark.get("label"):
        others = {"others": [points[1:].tolist()]}
        sheet.labels(points[:1], [mark["label"]], "middle right", color, role=role, meta=others)
