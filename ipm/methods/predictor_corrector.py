"""The predictor-corrector method of Mizuno, Todd and Ye (Sturm, section 3.5.2)."""

from collections.abc import Iterator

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
