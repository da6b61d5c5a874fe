"""The experiments' results as Plotly figures and as rows of a table. They may be drawn before a run is complete."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np

import ipm
from ipm.arrays import Array

from ..views import style
from ..views._arrows import short_title
from ..views.markup import number
from ..views.panel import Json
from .directions import DIRECTIONS, FAMILIES, PUBLISHED
from .growth import Growth, curve_of, exponent
from .measurement import Measurement, mean

COLORS = (style.BLUE, style.ORANGE, style.GREEN, style.RED, style.PURPLE, style.SKY, style.OLIVE, style.BROWN)
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x")
GREY = "#8b9aab"  # legible on light and dark pages
MARGIN = {"l": 60, "r": 10, "t": 30, "b": 50}


def growth_figure(experiment: Growth, found: Sequence[Measurement]) -> Json:
    """Draw what was measured on the left, and what is guaranteed on the right, on one scale."""
    data = []
    for method, color, symbol in zip(ipm.METHODS, cycle(COLORS), cycle(SYMBOLS)):
        sizes, steps, bounds = curve_of(method, found)
        look = {"name": ipm.METHODS[method].title, "legendgroup": method, "mode": "lines+markers"}
        marker = {"marker": {"color": color, "symbol": symbol, "size": 7}}
        data += [_curve(sizes, steps, "x") | look | marker, _curve(sizes, bounds, "x2") | look | marker]
    data += _guides(np.array(experiment.sizes, float))
    across = {"type": "log", "title": {"text": "n"}, "tickvals": experiment.sizes}
    layout = {
        "xaxis": across | {"domain": [0, 0.48]},
        "xaxis2": across | {"domain": [0.52, 1]},
        "yaxis": {"type": "log", "title": {"text": "steps"}, "dtick": 1},
        "annotations": [_heading("Measured", 0.24), _heading("Worst case, where one is known", 0.76)],
    }
    return {"data": data, "layout": layout | {"height": 480, "margin": MARGIN}}


def _curve(sizes: Array, counts: Array, side: str) -> Json:
    return {"type": "scatter", "x": sizes.tolist(), "y": counts.tolist(), "xaxis": side, "showlegend": side == "x"}


def _guides(sizes: Array) -> list[Json]:
    """Return lines with the slopes of √n and of n.

    Only their slopes mean anything. The factors keep them beside the bounds of that order.
    """
    guides = (("slope of √n", 14 * np.sqrt(sizes), "dash"), ("slope of n", 130 * sizes, "dot"))
    return [
        _curve(sizes, counts, side)
        | {"name": name, "legendgroup": name, "mode": "lines", "hoverinfo": "skip"}
        | {"line": {"color": GREY, "dash": dash}}
        for name, counts, dash in guides
        for side in ("x", "x2")
    ]


def _heading(text: str, x: float) -> Json:
    place = {"x": x, "y": 1, "xref": "paper", "yref": "paper", "xanchor": "center", "yanchor": "bottom"}
    return {"text": f"<b>{text}</b>", "showarrow": False, **place}


def growth_rows(found: Sequence[Measurement]) -> list[dict[str, str]]:
    curves = {method: curve for method in ipm.METHODS if len((curve := curve_of(method, found)).sizes)}
    return [
        {
            "method": ipm.METHODS[method].title,
            "largest n": number(sizes[-1], 4),
            "steps there": _fixed(steps[-1], 1),
            "worst case there": _fixed(bounds[-1], 0),
            "p, measured": _fixed(exponent(sizes, steps), 2),
            "p, worst case": _fixed(exponent(sizes, bounds), 2),
        }
        for method, (sizes, steps, bounds) in curves.items()
    ]


def directions_figure(n: int, found: Sequence[Measurement]) -> Json:
    cases = [(family, direction) for family in FAMILIES for direction in DIRECTIONS]
    ours = [mean(_counts(found, *case)) for case in cases]
    theirs = [PUBLISHED[family][direction] for family, direction in cases]
    names = [[family for family, _ in cases], [short_title(direction) for _, direction in cases]]
    bar = {"type": "bar", "x": names, "texttemplate": "%{y:.1f}"}
    colors = [style._DIRECTIONS[direction].color for _, direction in cases]
    data = [
        bar | {"y": ours, "name": f"in colour: here, n = m = {n}", "marker": {"color": colors}},
        bar | {"y": theirs, "name": "Table 2, n = m = 50", "marker": {"color": GREY}},
    ]
    layout = {"yaxis": {"title": {"text": "mean steps"}}, "legend": {"orientation": "h", "y": 1.12}}
    return {"data": data, "layout": layout | {"height": 380, "margin": MARGIN}}


def directions_rows(found: Sequence[Measurement]) -> list[dict[str, str]]:
    return [
        {
            "problems": family,
            **{short_title(direction): _summary(_counts(found, family, direction)) for direction in DIRECTIONS},
        }
        for family in FAMILIES
    ]


def _counts(found: Sequence[Measurement], family: str, direction: str) -> list[int]:
    own = (each for each in found if (each.family, each.series) == (family, direction))
    return [each.steps for each in own if each.steps is not None]


def _summary(counts: list[int]) -> str:
    return f"{mean(counts):.1f} ({min(counts)} to {max(counts)})" if counts else "–"


def _fixed(value: float, decimals: int) -> str:
    return f"{value:,.{decimals}f}" if np.isfinite(value) else "–"
