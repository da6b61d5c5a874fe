"""Primal affine scaling (Dikin, 1967): dx = -x^2 s leads to the best point of Dikin's ellipsoid around x.

With two thirds of the way to the boundary, or less, it converges on every LP that has an optimum (Tsuchiya and
Muramatsu, 1995). On an SDP it can end at a wrong point (Muramatsu, 1998).
"""

from collections.abc import Iterator

from ..directions import NewtonAt
from ..errors import Breakdown
from ..step.iterate import Iterate
from ..step.steps import Step
from ._one_sided import Estimate, step_between

LEVEL = 1e-11  # of mu: where |x s| is below it, the objective is the same all over the ellipsoid
ALMOST = 1 - 1e-7  # an ellipsoid can touch the boundary, and x must stay inside


def affine_scaling(point: Iterate, _: NewtonAt, *, reach: str = "boundary", fraction: float = 2 / 3) -> Iterator[Step]:
    """Go straight downhill as seen from x: to the ellipsoid's edge, or a fraction of the way to the boundary.

    Lengths are recorded in radii of the ellipsoid, so t = 1 is its edge.
    """
    while True:
        here = Estimate.at(point, point.mu, sigma=0.0)
        if here.size < LEVEL:
            yield (step := step_between("affine", point, here.iterate(), 1.0, "level"))
        elif here.a.min() >= 0:
            raise Breakdown("No constraint stops the step, and the objective improves along it for ever.")
        else:
            boundary = here.size / -here.a.min()
            t = min(1.0, ALMOST * boundary) if reach == "ellipsoid" else fraction * boundary
            yield (step := step_between("affine", point, here.after(t / here.size).iterate(), t, reach))
        point = step.end
