"""Which shadows a region shows, and what they are called."""

from collections.abc import Iterator

import ipm
from ipm.arrays import Array

from ..lab import Lab
from ..lab.chart import Chart
from . import markup, style
from .style import Style


def shadow_edges(lab: Lab, chart: Chart) -> Iterator[tuple[Array, Style, str]]:
    """Yield the edge, the style and the name of each shadow, widest first.

    In space only N_F has a closed form. Of N(theta, beta), the central region itself has one.
    """
    for name in lab.drawn_neighborhoods if chart.shadows else []:
        assert chart.shadows
        if chart.kind == "space" and name != "frobenius":
            continue
        look = style.NEIGHBORHOODS[name]
        if name == "central_region":  # CR(theta) is the same set as N_-inf(1 - theta^2)
            yield chart.shadows.edge("minus_infinity", 1 - lab.theta**2), Style(look.color), central_region_name(lab)
        else:
            yield chart.shadows.edge(name, lab.beta), look, markup.neighborhood(ipm.Neighborhood(name, lab.beta))


def central_region_name(lab: Lab) -> str:
    return f"CR({markup.number(lab.theta)})"


def shadow_note(lab: Lab, chart: Chart) -> str:
    drawn = lab.drawn_neighborhoods if chart.shadows else []
    if not drawn or (chart.kind == "space" and "frobenius" not in drawn):
        return ""
    if lab.shows("run") and lab.n != lab.problem.cone.rank:
        return "The shadows are those of the problem itself; this run follows the path of an enlarged one."
    if drawn == ["central_region"]:
        return "This is the shadow of the central region itself. Iterates keep near it, and may lie outside."
    return "A shadow holds the points with some partner in the neighborhood; iterates need not touch its edge."
