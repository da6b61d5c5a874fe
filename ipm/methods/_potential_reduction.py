"""Potential reduction (Kojima, Mizuno and Yoshise, 1991), with the potential of Tanabe, Todd and Ye:

    F = (n + sqrt n) log <x, s> - sum log lambda

F is at least sqrt n log <x, s> + n log n, with equality on the path. So lowering F is enough, and no neighborhood is
needed: the gap is at most exp((F - n log n)/sqrt n).
"""

from collections.abc import Iterator, Mapping, Sequence
from math import log, sqrt
from typing import Any

import numpy as np

from ..arrays import Array
from ..directions import NewtonAt
from ..step.iterate import Iterate
from ..step.ray import Ray
from ..step.steps import Step, smallest_shrink, step_of_length

SURE_FALL = 0.2


def potential_reduction(point: Iterate, newton: NewtonAt, *, rule: str = "safe") -> Iterator[Step]:
    """Aim at sigma = n/(n + sqrt n), down the potential's gradient. The safe t lowers F by at least 0.2."""
    sigma = point.n / (point.n + sqrt(point.n))
    while True:
        direction, v = newton(point).direction(sigma), point.v
        t = 0.4 * float(v.min() / np.linalg.norm(sigma * point.mu / v - v))
        if rule == "best":
            t = best_length(Ray.along(point, direction), t, smallest_shrink(point))
        yield (step := step_of_length("potential", point, direction, t, f"{rule} length"))
        point = step.end


def potential(eigenvalues: Array) -> Array:
    """Return F, for one list of the eigenvalues of XS or a stack of them."""
    n = eigenvalues.shape[-1]
    return np.asarray((n + sqrt(n)) * np.log(eigenvalues.sum(axis=-1)) - np.log(eigenvalues).sum(axis=-1))


def best_length(ray: Ray, safe: float, shrink: float) -> float:
    """Return the t at which F is least along the ray. The gap may shrink by no more than rounding errors allow."""
    from scipy.optimize import minimize_scalar  # here, or it would slow every import of ipm

    def along(t: float) -> float:
        return float(potential(ray.eigenvalues(t)))

    end = min(ray.boundary, ray.time_to_shrink(shrink))
    return min(safe, float(minimize_scalar(along, bounds=(0, end), options={"xatol": 1e-9}).x), key=along)


def most_potential_steps(steps: Sequence[Step], _: Mapping[str, Any]) -> float:
    """Return the number of sure falls after which F allows no larger gap than the last one."""
    first, last = steps[0].start, steps[-1].end
    on_the_path = sqrt(last.n) * log(last.n * last.mu) + last.n * log(last.n)
    return (float(potential(first.eigenvalues)) - on_the_path) / SURE_FALL
