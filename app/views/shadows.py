"""Which shadows a region shows, and what they are called."""

from collections.abc import Iterator

import ipm
from ipm.arrays import Array

from ..lab import Lab
from ..lab.chart import Chart
from . import markup, style
from .style import Style

_MOST_CURVED_ENTRIES = 60  # of x: in space, a wide shadow takes the eigenvalues of about 300,000 matrices


def shadow_edges(lab: Lab, chart: Chart) -> Iterator[tuple[Array, Style, str]]:
    """Yield the edge, the style and the name of each shadow, widest first.

    Of N(theta, beta), only the central region itself has a closed form.
    """
    for name in _shadows_of(lab, chart):
        assert chart.shadows
        look = style.NEIGHBORHOODS[name]
        if name == "central_region":  # CR(theta) is the same set as N_-inf(1 - theta^2)
            yield chart.shadows.edge("minus_infinity", 1 - lab.theta**2), Style(look.color), central_region_name(lab)
        else:
            yield chart.shadows.edge(name, lab.beta), look, markup.neighborhood(ipm.Neighborhood(name, lab.beta))


def _shadows_of(lab: Lab, chart: Chart) -> list[str]:
    """Return the neighborhoods whose shadows are drawn. Space has room for one: the method's, or else the narrowest."""
    drawn = lab.drawn_neighborhoods if chart.shadows else []
    if chart.kind != "space" or not drawn:
        return drawn
    name = lab.neighborhood.name if lab.neighborhood and lab.neighborhood.name in drawn else drawn[-1]
    cone = chart.region.cone
    return [name] if name == "frobenius" or cone.is_polyhedral or cone.dimension <= _MOST_CURVED_ENTRIES else []


def central_region_name(lab: Lab) -> str:
    return f"CR({markup.number(lab.theta)})"


def shadow_note(lab: Lab, chart: Chart) -> str:
    if not (drawn := _shadows_of(lab, chart)):
        is_left_out = chart.shadows and lab.drawn_neighborhoods
        return "The matrix is too large for this neighborhood's shadow to be drawn in space." if is_left_out else ""
    if lab.shows("run") and lab.n != lab.problem.cone.rank:
        return "The shadows are those of the problem itself; this run follows the path of an enlarged one."
    if drawn == ["central_region"]:
        return "This is the shadow of the central region itself. Iterates keep near it, and may lie outside."
    return "A shadow: points with some partner in the neighborhood. Iterates need not touch its edge."
