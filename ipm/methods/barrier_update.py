"""The barrier-update method (de Klerk, Peng, Roos and Terlaky, section 4)."""

from collections.abc import Iterator, Mapping
from math import exp, isclose, nan, sqrt
from typing import Any

import numpy as np

from ..directions import NewtonAt
from ..errors import Breakdown
from ..neighborhoods import proximity
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.steps import Step, step_of_length


def small_update(n: int) -> float:
    return 1 / (10 * sqrt(n))


def barrier_update(point: Iterate, newton: NewtonAt, *, theta: float = 0.5, update: str = "large") -> Iterator[Step]:
    """Lower the target whenever the point is close to it. In between, take damped steps that lower the barrier."""
    theta = small_update(point.n) if update == "small" else theta
    target = point.mu
    while True:
        while proximity(point.eigenvalues, target) <= 1 / 2:
            target *= 1 - theta
        direction = newton(point).direction(sigma=target / point.mu)
        h, descent = size_and_descent(point, direction, target)
        if descent <= 0:
            raise Breakdown(f"The {direction.name} direction does not lower the barrier at this point.")
        step = step_of_length("barrier", point, direction, 1 / h - 1 / (descent + h), "barrier")  # equation (26)
        yield step
        point = step.end


def size_and_descent(point: Iterate, direction: Direction, target: float) -> tuple[float, float]:
    """Return h, the size of the direction as seen from the point, and R2, how fast it lowers the barrier."""
    rates = point.scaling.relative_eigenvalues(np.array([direction.scaled_x, direction.scaled_s]))
    gap_change = point.cone.diagonal(point.v) @ (direction.scaled_x + direction.scaled_s)
    return float(np.linalg.norm(rates)), float(rates.sum() - gap_change / target)


def _barrier_rate(first: Step, arguments: Mapping[str, Any]) -> float:
    """Return the factor of Theorem 4.2, or NaN: the theorem is about small updates only."""
    n = first.start.n
    is_small = arguments["update"] == "small" or isclose(arguments["theta"], small_update(n))
    return exp(-1 / (100 * sqrt(n))) if is_small else nan
