"""The long-step method (Sturm, section 3.5.4)."""

from collections.abc import Iterator, Mapping
from math import sqrt
from typing import Any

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


def _sure_long_length(n: int, beta: float, sigma: float) -> float:
    """Return the t up to which a Nesterov-Todd step provably stays in N_-inf(beta) (Lemma 3.9)."""
    return 2 * beta * sigma / (n * (beta * sigma**2 / (1 - beta) + (1 - sigma) ** 2))


def _long_rate(first: Step, arguments: Mapping[str, Any]) -> float:
    """Return 1 - (1 - sigma) t. HKM's t shrinks with max lambda/min lambda, which is at most n/(1 - beta)."""
    n, beta, sigma = first.start.n, float(arguments["beta"]), float(arguments["sigma"])
    spread = 1.0 if first.direction.name == "nt" or first.start.cone.is_polyhedral else n / (1 - beta)
    return 1 - (1 - sigma) * min(1.0, _sure_long_length(n, beta, sigma) / sqrt(spread))
