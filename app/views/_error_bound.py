"""The distance to the optimal set against the gap, beside the slope that the level of singularity guarantees."""

import numpy as np

import ipm
from ipm.arrays import Array
from ipm.faces import OptimalFace

from ..lab import Lab
from ..lab.caches import cached
from . import style
from ._limit import deep_path, face_or_reason
from .markup import number
from .panel import Panel, log_axis, message, plane
from .style import Style

TITLE = "Distance to the optimal set"
MOST_POINTS = 60  # of the run
BESIDE = Style(style.PURPLE, width=2.4)


def error_view(lab: Lab) -> Panel:
    face = face_or_reason(lab)
    if isinstance(face, str):
        return message(TITLE, face)
    on, beside = _curves(face)
    if len(on) < 2 or len(beside) < 2:
        return message(TITLE, "Every point of the central path is optimal.")
    stride = -(-len(lab.trace.iterates) // MOST_POINTS)
    run = np.array([(_error(it), face.distance(it.estimate) or np.nan) for it in lab.trace.iterates[::stride]])
    shown = np.vstack([on, beside, run] if lab.shows("run") else [on, beside])
    is_feasible = all(max(it.residuals) < 1e-10 for it in lab.trace.iterates if it.has_partner)
    across = log_axis("gap" if is_feasible or not lab.shows("run") else "gap + residuals", shown[:, 0])
    layout = plane(across | {"range": across["range"][::-1]}, log_axis("distance", shown[:, 1]))
    alt = f"The distance falls with slope {_slope(on)} on the central path, and {_slope(beside)} beside it."
    panel = Panel(TITLE, alt, _note(face), layout)
    _draw_guide(panel, face, beside)
    panel.line(beside, BESIDE, f"beside the path, slope {_slope(beside)}")
    panel.line(on, style.PATH, f"on the path, slope {_slope(on)}")
    if lab.shows("run"):
        panel.dots(run, style.RED, "iterates", size=6, opacity=0.55)
        panel.mark("dot", run[:, None], style.RUN, 1 / stride, "iterate", hold="iterate")
    return panel


def _error(point: ipm.Iterate) -> float:
    residuals = point.system.problem.residuals(point.estimate)
    missed = sum(float(np.linalg.norm(each)) for each in residuals) if max(point.residuals) > 1e-10 else 0.0
    return point._mu_and_gap[1] + missed


@cached(8)
def _curves(face: OptimalFace) -> tuple[Array, Array]:
    """Return (gap, distance) along the central path, and for the feasible point beside each centre that is farthest."""
    centers = [each for k, each in enumerate(deep_path(face._given)) if k > 12 or k % 2 == 0]
    on = np.array([(each.gap, face.distance(each.state)) for each in centers])
    pairs = map(face._beside, centers)
    beside = np.array([(each.x @ each.s, face.distance(each)) for each in pairs])
    return on[on[:, 1] > 1e-13], beside[beside[:, 1] > 1e-13]


def _slope(curve: Array) -> str:
    """Return the slope over the last three decades or so."""
    across, up = np.log(curve[-1] / curve[-min(4, len(curve))])
    return number(round(up / across, 2))


def _draw_guide(panel: Panel, face: OptimalFace, beside: Array) -> None:
    """Draw a line with the guaranteed slope, a little above the points. Only its slope means anything."""
    tail = beside[-8:]
    gaps, height = tail[[0, -1], 0], 1.8 * float((tail[:, 1] / tail[:, 0] ** face.exponent).max())
    line = np.c_[gaps, height * gaps**face.exponent]
    panel.line(line, style.GUIDE.thin(2), f"guaranteed slope {_as_fraction(face.exponent)}")
    panel.layout["yaxis"]["range"][1] = max(panel.layout["yaxis"]["range"][1], float(np.log10(line[0, 1])) + 0.1)


def _as_fraction(exponent: float) -> str:
    return "1" if exponent == 1 else f"1/{round(1 / exponent)}"


def _note(face: OptimalFace) -> str:
    if face._given.cone.is_polyhedral:
        return "In an LP the distance is at most a multiple of the gap."
    return (
        f"The optimal set has the level of singularity {face.level}, so the distance is at most a multiple of "
        f"gap<sup>{_as_fraction(face.exponent)}</sup>. “Beside the path” are feasible points on its Dikin ellipsoids."
    )
