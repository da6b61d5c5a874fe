"""What a view hands to the stage: a Plotly figure for what stands still, and marks for what moves.

Figures are plain dicts, because `go.Figure` is too slow for a slider; the tests validate them against Plotly.
Points are arrays whose last axis holds two or three coordinates. `app/stage/types.js` is the other end of this file.
The stage chooses the ticks and places every label. A view only gives a label's point, and the side that it prefers.

Everything drawn says what it is, so that a test can find it: by its `name` in the legend, or else by a `role`.
"""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from ipm.arrays import Array

from .style import GRID, MUTED, Style

Json: TypeAlias = dict[str, Any]


@dataclass
class Panel:
    title: str
    alt: str = ""  # what the picture shows, for those who cannot see it
    note: str = ""  # what a reader must know in order not to be misled
    layout: Json = field(default_factory=dict)
    data: list[Json] = field(default_factory=list)
    marks: list[Json] = field(default_factory=list)
    handles: list[Json] = field(default_factory=list)  # what can be dragged or hovered over
    html: str = ""  # in place of a figure
    pages: list[Json] = field(default_factory=list)  # a figure or html for each step, in place of a fixed one
    rows_are_iterates: bool = False
    windows: Json | None = None  # where "Follow" looks at each frame
    step_marks: list[str] = field(default_factory=list)  # by iterate: the `data-step` of the lines of `html` to mark
    tracking: Json | None = None  # the ranges that the picture shows by itself at each frame; see `zoom_along`
    readings: list[str] = field(default_factory=list)  # by iterate: numbers to stand under the picture
    board: Json | None = None  # the corners of a drawing; see `_board.py`

    def line(self, points: Array, style: Style, name: str = "", **more: Any) -> None:
        """Draw a line through the points. A name puts it in the legend. NaN breaks the line."""
        width = style.width * (2 if points.shape[-1] == 3 else 1)  # WebGL draws lines thinner
        line = {"color": style.color, "dash": style.dash, "width": width}
        self._scatter(points, name, {"mode": "lines", "line": line, **more})

    def area(self, corners: Array, style: Style, opacity: float, name: str = "", **more: Any) -> None:
        self.line(np.vstack([corners, corners[:1]]), style, name, fill="toself", fillcolor=style.tint(opacity), **more)

    def dots(
        self, points: Array, color: str, name: str = "", size: float = 7, symbol: str = "circle", **more: Any
    ) -> None:
        marker = {"color": color, "size": size * (0.55 if points.shape[-1] == 3 else 1), "symbol": symbol}
        self._scatter(points, name, {"mode": "markers", "marker": marker, **more})

    def labels(
        self, points: Array, texts: list[str], positions: str | list[str], color: str = MUTED, **more: Any
    ) -> None:
        """Add texts.

        In `meta`, "owners" gives each one's constraint, "others" more points that it may stand by, and "is_optional"
        makes them give way to all other labels.
        """
        look = {"mode": "text", "text": texts, "textposition": positions, "textfont": {"color": color}}
        self._scatter(points, "", {**look, **more})

    def make_room(self, point: Array) -> None:
        """Grow a plane until it takes in the point."""
        for name, value in zip(("xaxis", "yaxis"), point.tolist(), strict=True):
            low, high = self.layout[name]["range"]
            self.layout[name]["range"] = [min(low, value), max(high, value)]

    def key(self, style: Style, name: str) -> None:
        """Add a legend entry for something that only moves."""
        self.line(np.full((1, 3 if "scene" in self.layout else 2), np.nan), style, name)

    def surface(self, vertices: Array, triangles: Any, color: str, opacity: float, name: str = "", **more: Any) -> None:
        corners = dict(zip("ijk", np.asarray(triangles).T, strict=True))
        lighting = {
            "ambient": 0.72,
            "diffuse": 0.55,
            "specular": 0.05,
            "facenormalsepsilon": 0,
            "vertexnormalsepsilon": 0,
        }
        mesh = {"type": "mesh3d", "color": color, "opacity": opacity, "lighting": lighting}
        self._scatter(vertices, name, {**mesh, **corners, **more})

    def _scatter(self, points: Array, name: str, more: Json) -> None:
        coordinates = dict(zip("xyz", points.T, strict=False))
        role, kind = more.pop("role", ""), "scatter3d" if "z" in coordinates else "scatter"
        common = {"type": kind, "name": name or role, "showlegend": bool(name)}
        hover = {} if "hovertemplate" in more else {"hoverinfo": "skip"}
        self.data.append({**common, **coordinates, **hover, **more})

    def mark(self, kind: str, points: Array, style: Style, samples: float = 1, role: str = "", **more: Any) -> None:
        """Add something that is drawn at the playhead. Row j of `points` belongs to the time begins_at + j/samples.

        trail: one point a row, joined up to the playhead. dot: the point of the present row alone.
        shape, polygon, arrow: several points a row. ellipse: its middle and then its semi-axes. name: see `name_along`.
        With hold="step" a row lasts through the step that leads to it, and with "iterate" through the next one.
        With owner=k it shows only while constraint k is under the pointer.
        """
        self.marks.append({"kind": kind, "name": role, "points": points, "samples": samples, **vars(style), **more})


def axis(title: str = "", low: float | None = None, high: float | None = None, **more: Any) -> Json:
    """Return the layout of one axis. On a logarithmic axis, low and high are exponents."""
    limits = {} if low is None or high is None else {"range": [float(low), float(high)]}
    lines = {"gridcolor": GRID, "zeroline": False, "linecolor": MUTED, "exponentformat": "power"}
    return {"title": {"text": title}, **limits, **lines, **more}


def log_axis(title: str, values: Array, floor: float = 1e-20, **more: Any) -> Json:
    exponents = np.log10(np.maximum(values[np.isfinite(values)], floor))
    low, high = (exponents.min(), exponents.max()) if len(exponents) else (0.0, 0.0)
    room = 0.3 + 0.05 * (high - low)
    return axis(title, low - room, high + room, type="log", **more)


def plane(x: Json, y: Json, equal: bool = False) -> Json:
    """Return the layout of a flat picture with these two axes; with `equal`, on the same scale."""
    return {"xaxis": x, "yaxis": {**y, "scaleanchor": "x"} if equal else y}


def bare_plane(low: Array, high: Array) -> Json:
    """Return a layout with equal scales and no axes, for a diagram that labels itself."""
    return plane(axis("", low[0], high[0], visible=False), axis("", low[1], high[1], visible=False), equal=True)


def space(names: list[str], low: Array, high: Array, eye: tuple[float, float, float]) -> Json:
    """Return the layout of a picture in three dimensions: a box from low to high, seen from `eye`."""
    size = high - low
    aspect = size / size.max() if size.max() < 4 * size.min() else np.ones(3)
    axes = {
        f"{letter}axis": axis(names[k], low[k], high[k], showbackground=False, showspikes=False)
        for k, letter in enumerate("xyz")
    }
    shape = {"aspectmode": "manual", "aspectratio": dict(zip("xyz", aspect.tolist(), strict=True))}
    # Seen from above, the near corner and its labels hang low, so the camera aims below the middle.
    camera = {"eye": dict(zip("xyz", eye, strict=True)), "center": {"x": 0, "y": 0, "z": -0.16 * float(aspect[2])}}
    return {"scene": {**axes, **shape, "camera": camera}}


def beside(way: Array) -> str:
    """Return Plotly's name for the place of a label that lies this way from its point."""
    across, up = way / np.linalg.norm(way) if way.any() else (0.0, 1.0)
    row = "top" if up > 0.38 else "bottom" if up < -0.38 else "middle"
    return f"{row} {'right' if across > 0.38 else 'left' if across < -0.38 else 'center'}"


def broken(pieces: Any) -> Array:
    """Return several lines as one, with NaN between them."""
    return np.vstack([part for piece in pieces for part in (piece, np.full((1, piece.shape[1]), np.nan))])


def message(title: str, words: str) -> Panel:
    """Return a panel with only these words, in place of a view that does not apply."""
    return Panel(title, html=f'<p class="absent">{words}</p>')
