"""The central region method (Sturm, Algorithm 7.1) and its second-order version (section 7.5).

Both linearise V itself rather than V^2, so a scaled step with Dx + Ds = D moves X and S by 2t Dx and 2t Ds.
"""

from collections.abc import Callable, Iterator, Mapping
from math import sqrt
from typing import Any

import numpy as np

from ..arrays import Array
from ..directions import NewtonAt
from ..errors import Breakdown
from ..neighborhoods import Neighborhood, project_onto_central_region
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.ray import Ray
from ..step.steps import Step, boundary_of, longest
from ..step.system import Solver

WIDEST_BETA = 5**-0.5  # the limit of Sturm's analysis


def central_region(point: Iterate, _: NewtonAt, *, beta: float = WIDEST_BETA, theta: float = 0.5) -> Iterator[Step]:
    """Move to the nearest point p of the central region, then along D = -p to the edge of its neighborhood."""
    return _follow(point, Neighborhood("central_region", beta, theta), lambda _, p, *__: -point.cone.diagonal(p))


def centering_predictor_corrector(
    point: Iterate, _: NewtonAt, *, beta: float = WIDEST_BETA, theta: float = 0.5
) -> Iterator[Step]:
    """Take the steps of `central_region` with a second-order D."""
    return _follow(point, Neighborhood("central_region", beta, theta), _second_order)


def _follow(
    point: Iterate, region: Neighborhood, choose: Callable[[Iterate, Array, Solver, Direction], Array]
) -> Iterator[Step]:
    while True:
        p, split = project_onto_central_region(point.v, region.theta), point.solver()
        centering = split(2 * point.cone.diagonal(p - point.v))
        if boundary_of(point, centering) <= 1:
            raise Breakdown("The move to the central region would leave the cone; beta is too large for it.")
        direction = split(2 * choose(point, p, split, centering), residuals=False)
        step = _to_edge(point, centering, direction, region)
        yield step
        point = step.end


def _to_edge(point: Iterate, centering: Direction, direction: Direction, region: Neighborhood) -> Step:
    ray = Ray.along(point, direction, after=centering)
    t, limited_by = longest(point, ray, np.inf, lambda end: ray.exit(region, end))
    end = point.moved(centering + direction * t, 1.0)
    return Step("central-region", point, end, direction, t, limited_by, region, first_move=centering)


def _second_order(point: Iterate, p: Array, split: Solver, centering: Direction) -> Array:
    """Return the D of (7.38): a predictor tells how far to aim (T) and how V-space bends on the way (H Q)."""
    cone = point.cone
    predictor = split(-cone.diagonal(p), residuals=False)
    T = Ray.along(point, predictor, after=centering).boundary
    Q = predictor.scaled_x - predictor.scaled_s
    H = cone.divide(Q, p) / 2
    return cone.diagonal(-T * p + T**2 * (1 - T) * (p.mean() - p)) + T**2 * cone.product(H, Q)


def _central_region_rate(first: Step, arguments: Mapping[str, Any], cosine: float = 1.0) -> float:
    """Return the factor of equation (7.28), for a D whose angle with -p has at least this cosine."""
    move: float = arguments["beta"] * arguments["theta"] / sqrt(first.start.n)
    return 1 - move / 10 * (2 * cosine - move / 20) / (1 + move**2)


def _second_order_rate(first: Step, arguments: Mapping[str, Any]) -> float:
    """Return the same factor with the angle of section 7.5.3."""
    return _central_region_rate(first, arguments, cosine=sqrt(2) / 3)
