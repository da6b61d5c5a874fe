"""The superlinearly convergent predictor-corrector method (Sturm, Algorithm 6.1)."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..directions import NewtonAt
from ..neighborhoods import Neighborhood, measure
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.ray import Ray, first_crossing
from ..step.steps import Step, full_step, longest


def superlinear(point: Iterate, newton: NewtonAt, *, r: int = 2, switch: float | None = None) -> Iterator[Step]:
    """Predict and correct in a neighborhood that narrows as mu falls below `switch`."""
    switch = point.mu if switch is None else switch
    while True:
        for _ in range(int(r)):
            if point.measures["frobenius"] <= min(1 / 4, point.mu / switch):
                break
            step = full_step("corrector", point, newton(point).direction(sigma=1.0))
            yield step
            point = step.end
        step = _predict(point, newton(point).direction(sigma=0.0), switch, r)
        yield step
        point = step.end


def width(mu: Array, switch: float, r: int) -> Array:
    """Return the beta at mu. r correctors square the measure r times, which takes it down to mu/switch."""
    return np.minimum(1 / 2, (mu / switch) ** 2.0**-r)


def _predict(point: Iterate, direction: Direction, switch: float, r: int) -> Step:
    ray = Ray.along(point, direction)

    def excess(t: Array) -> Array:
        eigenvalues = ray.eigenvalues(t)
        return measure("frobenius", eigenvalues) - width(eigenvalues.mean(axis=-1), switch, r)

    length, limited_by = longest(point, ray, 1.0, lambda end: first_crossing(excess, end))
    end = point.moved(direction, length)
    region = Neighborhood("frobenius", float(width(np.array(end.mu), switch, r)))
    return Step("predictor", point, end, direction, length, limited_by, region)


def _width_along(mu: Array, steps: Sequence[Step], arguments: Mapping[str, Any]) -> Array:
    """Return the width at each mu of a run. By default it narrows from the first step of the method's own."""
    first_mu = next((step.start.mu for step in steps if step.kind in ("predictor", "corrector")), mu[0])
    return width(mu, arguments["switch"] or first_mu, arguments["r"])
