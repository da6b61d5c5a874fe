"""Damped Newton steps with no neighborhood at all. With sigma = 0 this is primal-dual affine scaling."""

from collections.abc import Iterator

from ..directions import NewtonAt
from ..step.iterate import Iterate
from ..step.steps import Step, damped_step


def damped(point: Iterate, newton: NewtonAt, *, sigma: float = 0.2, fraction: float = 0.9) -> Iterator[Step]:
    """Aim at sigma times mu, and go a fixed fraction of the way to the boundary of the cone."""
    while True:
        step = damped_step("damped", point, newton(point).direction(sigma), fraction)
        yield step
        point = step.end
