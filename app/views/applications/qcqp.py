"""The QCQP: two quadratic constraints, and the circle around the target that the variable t stands for."""

import numpy as np

from ipm.models import QCQP

from ...lab import Lab
from ...lab.problems import instance_of
from .. import style
from ..markup import number
from ..panel import Panel, axis, plane
from ..runs import draw_runs
from ..style import Style
from .animation import animation_of
from .shapes import circle, unit_vectors

FAR = 30.0  # where an unbounded curve is cut off
NOTE = (
    "The run has a third variable t, which bounds the squared distance to the target. So a feasible iterate lies "
    "within the circle of radius √t, and the method shrinks that circle."
)


def qcqp_picture(lab: Lab) -> Panel:
    program: QCQP = instance_of(lab.settings.source)
    target, last = -program.objective.shift, lab.track.variables()[-1]
    alt = (
        "The set within an ellipse and above a parabola, and a circle around the target that shrinks with the run. "
        f"The last iterate is {number(round(np.sqrt(program.value(last)), 3))} from the target."
    )
    panel = Panel("Nearest point", alt, NOTE, plane(axis("x", -3.2, 3.2), axis("y", -2.2, 2.2), equal=True))
    _draw_constraints(panel, program)
    panel.dots(target[None], style.INK, "target", size=10, symbol="diamond")
    animation = animation_of(lab, panel)
    circles = [circle(target, np.sqrt(t)) if t >= 0 else np.zeros((0, 2)) for t in animation.variables[:, -1]]
    animation.draw(circles, Style(style.ORANGE), "radius √t")
    draw_runs(panel, lab, lambda track: track.variables()[:, :2], named=True)
    return panel


def _draw_constraints(panel: Panel, program: QCQP) -> None:
    """Draw the feasible set and each constraint's boundary.

    The origin is strictly feasible, so each boundary can be traced by rays from it.
    """
    rays = unit_vectors(np.linspace(0, 2 * np.pi, 481))
    reaches = np.array([each.reach(rays) for each in program.constraints.values()])
    panel.area(reaches.min(axis=0)[:, None] * rays, style.BOUNDARY.thin(0), 0.18, "feasible set")
    for name, reach, color in zip(program.constraints, reaches, (style.BLUE, style.GREEN), strict=True):
        panel.line(np.where(reach < FAR, reach, np.nan)[:, None] * rays, Style(color, width=1.6), name)
