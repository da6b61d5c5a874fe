"""The long-step method (Sturm, section 3.5.4)."""

from collections.abc import Iterator

from ..directions import NewtonAt
from ..neighborhoods import Neighborhood
from ..step.iterate import Iterate
from ..step.steps import Step, step_to_edge


def long_step(
    point: Iterate, newton: NewtonAt, *, beta: float = 0.9, sigma: float = 0.1, neighborhood: str = "minus_infinity"
) -> Iterator[Step]:
    """Aim far down the path, and go as far as a wide neighborhood allows."""
    region = Neighborhood(neighborhood, beta)
    while True:
        step = step_to_edge("long", point, newton(point).direction(sigma), region)
        yield step
        point = step.end
