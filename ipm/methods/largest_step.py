"""Gonzaga's largest-step method (Sturm, section 3.5.3)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Array
from ..directions import Newton, NewtonAt
from ..errors import Breakdown
from ..neighborhoods import Neighborhood
from ..step.iterate import Iterate
from ..step.ray import Ray, first_crossing
from ..step.steps import Step, full_step, longest
from .short_step import safe_sigma


def largest_step(point: Iterate, newton: NewtonAt, *, beta: float = 0.5) -> Iterator[Step]:
    """Always take the full step, with the smallest sigma for which it still ends in N_F(beta)."""
    region = Neighborhood("frobenius", beta)
    while True:
        system = newton(point)
        step = (_lower_sigma if system.is_affine_in_sigma else _search_sigma)(system, region)
        yield step
        point = step.end


def _lower_sigma(system: Newton, region: Neighborhood) -> Step:
    """Follow to the edge the line along which the end of the full step moves as sigma falls from 1 to 0."""
    point, centering = system.point, system.direction(sigma=1.0)
    if not region.contains(full_step("largest", point, centering).end.eigenvalues):
        raise Breakdown(f"Even with sigma = 1 the full step ends outside {region}.")
    ray = Ray.along(point, system.direction(sigma=0.0) - centering, after=centering)
    drop, limited_by = longest(point, ray, 1.0, lambda end: ray.exit(region, end))
    step = full_step("largest", point, system.direction(sigma=1 - drop))
    return replace(step, limited_by=limited_by, neighborhood=region)


def _search_sigma(system: Newton, region: Neighborhood) -> Step:
    """Find sigma by trials, each a factorisation: for `primal` and `dual` the end moves along a curve."""
    trials: list[float] = []

    def excess(drops: Array) -> Array:
        values = np.ones(len(drops))
        for k, drop in enumerate(drops):
            trials.append(drop)
            ray = Ray.along(system.point, system.direction(sigma=1 - drop))
            values[k] = region.measure(ray.eigenvalues(1.0)) - region.beta if ray.boundary > 1 else 1.0
            if values[k] > 1e-7:
                break
        return values

    drop = first_crossing(excess, 0.99)
    if drop == 0:
        raise Breakdown(f"Even with sigma = 1 the full step ends outside {region}.")
    step = full_step("largest", system.point, replace(system.direction(1 - drop), factorizations=len(trials) + 1))
    return replace(step, limited_by="neighborhood" if drop < 0.99 else "precision", neighborhood=region)


def _largest_rate(first: Step, _: Mapping[str, Any]) -> float:
    """Return the short step's sigma, which is always allowed and so bounds the smallest one."""
    return safe_sigma(first.start.n)
