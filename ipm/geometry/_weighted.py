"""Weighted centres: the strictly feasible pairs whose eigenvalues of XS are given numbers (Sturm, 7.1 and 7.6)."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from ..arrays import Array
from ..catalog import PARAMETERS, look_up
from ..errors import NUMERICAL_FAILURES, InputError, _unflagged
from ..formats._any_problem import AnyProblem, as_problem
from ..methods._target_following import REACH, step_towards, target_for
from ..path import central_point, point_near_path
from ..problems import limits
from ..problems.problem import Point
from ..solver import _inside
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.system import Pair

MOST_ON_A_LOOP = 600


def weighted_center(
    problem: AnyProblem, weights: Sequence[float] | Array | Mapping[str, float], start: Point | Iterate | None = None
) -> Point:
    """Return a strictly feasible pair whose eigenvalues of XS are the weights. In an LP, x * s = weights.

    There is one weight for each eigenvalue or each of `problem.constraint_names`; a dict gives them by name, and 1 to
    the others. Unequal weights within a matrix can have many centres: this is the one reached from `start`, a strictly
    feasible pair, or else from the central path.
    """
    problem = as_problem(problem)
    if isinstance(weights, Mapping):
        for name in weights:
            look_up(dict.fromkeys(problem.constraint_names), name, "constraint")
        weights = [weights.get(name, 1.0) for name in problem.constraint_names]
    point = _inside(Pair(problem), start or point_near_path(problem))
    u = target_for(point, PARAMETERS["weights"].checked("weights", weights))
    if start is None:
        point = Iterate(point.system, central_point(problem, float(np.mean(u**2))))
    elif not point.is_feasible:
        raise InputError(f"The start must be feasible, but its relative residual is {max(point.residuals):.2g}.")
    try:
        with _unflagged():
            return _arrived(point, u).state
    except NUMERICAL_FAILURES:
        raise InputError("The centre with these weights is too close to the boundary for floating point.") from None


def _arrived(point: Iterate, u: Array) -> Iterate:
    for _ in range(limits.ITERATES):
        distance = np.linalg.norm(u - point.v) / u.min()
        point = step_towards(point, u).end
        if distance < max(1e-7, point.rounding):  # that step has squared it
            return point
    raise InputError(f"The weights are too far apart: {limits.ITERATES:,} steps do not reach their centre.")


def has_loop(point: Iterate) -> bool:
    """Return whether the centres with this point's eigenvalues form a curve: one 2x2 block has two different ones."""
    i, j = point.cone.pairs
    return np.count_nonzero(i != j) == 1 and bool(np.ptp(np.log(point.v[point.cone.pairs[:, i != j]])) > 1e-3)


def loop_through(center: Iterate) -> list[Iterate]:
    """Return the closed curve of the centres that share this one's eigenvalues; nothing if it is too long to follow."""
    points = list(islice(_around(center), MOST_ON_A_LOOP))
    return [*points, center] if len(points) < MOST_ON_A_LOOP else []


def _around(center: Iterate) -> Iterator[Iterate]:
    """Yield points once around the loop.

    A step with Dx + Ds off the diagonal turns the block's axes, and keeps its eigenvalues to first order. Newton
    steps to the target then put the point back on the loop.
    """
    (i, j), u = center.cone.pairs, center.v
    turn = (i != j) * min(np.ptp(u[center.cone.pairs[:, i != j]]) / 7, REACH * u[i[i != j]].item())
    point, last, has_left = center, None, False
    while True:
        yield point
        way = point.solver()(turn)
        if last and _scaled(point, last) @ _scaled(point, way) < 0:
            way = way * -1.0  # the scaling's axes have no fixed sign
        point, last = _arrived(point.moved(way, 1.0), u), way
        is_near = np.linalg.norm(_scaled(center, point) - _scaled(center, center)) < 1.2 * np.linalg.norm(turn)
        if has_left and is_near:
            yield point
            return
        has_left |= not is_near


def _scaled(point: Iterate, pair: Direction | Iterate) -> Array:
    """Return the x and the s of a pair as one vector, as the point's scaling sees them."""
    return np.concatenate([point.scaling.scale_x(pair.x), point.scaling.scale_s(pair.s)])
