"""Max-cut: the graph, its unit vectors with a hyperplane between them, and what the cuts weigh."""

import numpy as np

from ipm.arrays import Array
from ipm.models.max_cut import GUARANTEE, MaxCut, SideView, sides

from ...lab import Lab
from ...lab.problems import instance_of
from .. import style
from ..markup import number
from ..panel import Panel, bare_plane
from ..style import Style
from .animation import Animation, animation_of
from .shapes import circle, line, segments, unit_vectors

GRAPH, SPHERE = np.array([-1.35, 0.0]), np.array([1.35, 0.0])  # the middles of the two drawings
BARS_LEFT, BARS_LENGTH, BARS_TOP, BARS_APART = -2.4, 4.8, -2.0, 0.72
SIDES = {1: Style(style.BLUE), -1: Style(style.ORANGE)}
CUT = Style(style.RED, width=3)
BARS = {
    "relaxation": style.PURPLE,
    "expected cut": style.GREEN,
    "0.878 × relaxation": style.MUTED,
    "this cut": style.RED,
}
CROWDED = 0.12  # two tips this close have no room for two numbers
NOTE = (
    "A projection that shows the hyperplane edge on. Sides are true; angles only between arrows that reach the circle. "
    "Crowded arrows show one number. The relaxation bounds every cut only at its optimum."
)


def max_cut_picture(lab: Lab) -> Panel:
    graph: MaxCut = instance_of(lab.settings.source)
    panel = Panel("Cut and vectors", note=NOTE, layout=bare_plane(np.array([-2.65, -4.7]), np.array([2.75, 1.35])))
    animation = animation_of(lab, panel)
    views = [graph.side_view(z) for z in animation.variables]
    cuts = np.array([sides(*view) for view in views])
    weights = np.array([_weights(graph, z, cut) for z, cut in zip(animation.variables, cuts, strict=True)])
    _draw_graph(animation, graph, cuts)
    _draw_vectors(animation, views, cuts)
    _draw_bars(animation, graph, weights)
    endings = ", ".join(f"{name} {round(weight, 2):g}" for name, weight in zip(BARS, weights[-1], strict=True))
    panel.alt = (
        f"A graph with {graph.nodes} nodes and {len(graph.edges)} edges, and a unit vector for each node. "
        f"A hyperplane parts the vectors, and so cuts the graph. At the last iterate: {endings}."
    )
    return panel


def _weights(graph: MaxCut, z: Array, cut: Array) -> list[float]:
    """Return the weight that each bar shows, in the order of BARS."""
    relaxed = graph.relaxed_cut(z)
    return [relaxed, graph.expected_cut(z), GUARANTEE * relaxed, float(graph.weight(cut))]


def _draw_graph(animation: Animation, graph: MaxCut, cuts: Array) -> None:
    spokes = unit_vectors(np.pi / 2 - 2 * np.pi * np.arange(graph.nodes) / graph.nodes)
    places, (i, j) = GRAPH + 0.95 * spokes, np.nonzero(np.triu(graph.weights))
    animation.panel.line(segments(places[i], places[j]), style.BOUNDARY.thin(1.2), "edge")
    animation.panel.dots(places, style.MUTED, role="nodes")
    numbers = [str(k + 1) for k in range(graph.nodes)]
    animation.panel.labels(GRAPH + 1.18 * spokes, numbers, "middle center", style.INK, role="numbers of the nodes")
    animation.draw(
        [segments(places[i[parted]], places[j[parted]]) for parted in cuts[:, i] != cuts[:, j]], CUT, "cut edge"
    )
    for side, look in SIDES.items():
        animation.draw([_rings(places[cut == side]) for cut in cuts], look.thin(7), role=f"nodes of side {side}")


def _rings(places: Array) -> Array:
    """Return a ring around each place, so small that a thick pen fills it."""
    ring = np.vstack([0.03 * unit_vectors(np.arange(8.0)), [np.nan, np.nan]])  # over a full turn, to leave no notch
    return np.asarray(places[:, None] + ring).reshape(-1, 2)


def _draw_vectors(animation: Animation, views: list[SideView], cuts: Array) -> None:
    animation.panel.line(circle(SPHERE, 1), style.BOUNDARY.thin(1), role="unit circle")
    animation.draw([SPHERE + line(view.normal, 0, 1.25) for view in views], style.TRIAL, "hyperplane")
    tips = SPHERE + np.array([view.vectors for view in views])
    arrows = np.stack([np.broadcast_to(SPHERE, tips.shape), tips], axis=2)
    is_crowded = np.tril(np.linalg.norm(tips[:, :, None] - tips[:, None], axis=-1) < CROWDED, -1).any(axis=-1)
    for (side, look), name in zip(SIDES.items(), ("one side", "the other"), strict=True):
        animation.draw(
            [segments(*row[cut == side].swapaxes(0, 1)) for row, cut in zip(arrows, cuts, strict=True)], look, name
        )
        numbered = np.where(((cuts == side) & ~is_crowded)[..., None, None], arrows, np.nan)
        for k in range(cuts.shape[1]):
            animation.draw(list(numbered[:, k]), look, kind="arrow", role=f"vector {k + 1}", label=str(k + 1))


def _draw_bars(animation: Animation, graph: MaxCut, weights: Array) -> None:
    """Draw a bar for each weight. A bar of full length would cut every edge."""
    panel, unit = animation.panel, BARS_LENGTH / max(1.0, graph.weights.sum() / 2)
    feet = np.array([[BARS_LEFT, BARS_TOP - k * BARS_APART] for k in range(len(BARS))])
    ends = feet + np.array([BARS_LENGTH, 0])
    panel.line(segments(feet, ends), Style(style.GRID, width=7), role="every edge")
    names = [f"{name}, ends at {round(weight, 2):g}" for name, weight in zip(BARS, weights[-1], strict=True)]
    panel.labels(feet + np.array([0, 0.1]), names, "top right", style.INK, role="names of the bars")
    for foot, (name, color), column in zip(feet, BARS.items(), weights.T, strict=True):
        bars = [foot + np.array([[0, 0], [unit * weight, 0]]) for weight in column]
        animation.draw(bars, Style(color, width=7), role=name)
    largest = graph.largest_cut()
    tops, bottoms = (feet + np.array([unit * largest, rise]) for rise in (0.09, -0.09))  # clear of the names above
    panel.mark("shape", segments(tops, bottoms)[None], style.PATH, role="largest cut")
    panel.labels(bottoms[-1:], [f"largest cut: {number(largest)}"], "bottom left", style.INK, role="largest cut")
