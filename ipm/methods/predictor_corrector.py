"""The predictor-corrector method of Mizuno, Todd and Ye (Sturm, section 3.5.2)."""

from collections.abc import Iterator, Mapping
from math import sqrt
from typing import Any

from ..directions import NewtonAt
from ..neighborhoods import Neighborhood
from ..step.iterate import Iterate
from ..step.steps import Step, full_step, step_to_edge


def predictor_corrector(
    point: Iterate, newton: NewtonAt, *, beta: float = 0.5, neighborhood: str = "frobenius"
) -> Iterator[Step]:
    """Head straight for mu = 0 until the edge of the neighborhood, then step back towards the path."""
    region = Neighborhood(neighborhood, beta)
    must_correct = bool(region.measure(point.eigenvalues) > beta / 2)
    while True:
        if must_correct:
            step = full_step("corrector", point, newton(point).direction(sigma=1.0))
        else:
            step = step_to_edge("predictor", point, newton(point).direction(sigma=0.0), region)
        yield step
        point = step.end
        # In N_F(1/2) one corrector is always enough. In a wider neighborhood it may not get back inside.
        must_correct = step.kind == "predictor" or not region.contains(point.eigenvalues)


def _sure_predictor_length(n: int) -> float:
    """Return the t that a predictor from N_F(1/4) provably reaches before it leaves N_F(1/2)."""
    return 2 / (1 + sqrt(1 + 8 * n))


def _predictor_corrector_rate(first: Step, _: Mapping[str, Any]) -> float:
    """Return the root of a predictor's factor 1 - t, since every second step is a corrector."""
    return sqrt(1 - _sure_predictor_length(first.start.n))
