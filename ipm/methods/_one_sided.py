"""What the primal methods share. They move x alone, and only estimate its partner.

With x held as it is, y minimises |x (c - A'y) - nu|. The estimate is s = c - A'y, and need not lie in the cone.
The pair (x, nu/x) is on the diagonal of V-space, and from there the usual Newton system gives just this y and s.

"Primal" means the user's side. Where the user's problem is (D), x and s change places.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..directions.weighted import nt
from ..problems.problem import Point
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.steps import Step
from ..step.system import Pair

_LEAST = 1e-13  # of mu: a smaller entry of x s is rounding error. In a block, the errors are those of its largest


@dataclass(frozen=True, eq=False)
class Estimate:
    """The Newton direction from `point` = (x, nu/x). A full step takes the second of these to the estimate."""

    point: Iterate
    direction: Direction

    @classmethod
    def at(cls, point: Iterate, nu: float, sigma: float = 1.0) -> "Estimate":
        """Return the estimate for the target sigma nu: 1 gives the barrier method's, and 0 that of affine scaling."""
        state, power = point.state, point.cone.power
        pair = _with_partner(point, nu * power(state.s if point.system.problem.is_dual else state.x, -1), state.y)
        return cls(pair, nt(pair).direction(sigma))

    @cached_property
    def a(self) -> Array:
        """The relative change dx/x; in a matrix block, the eigenvalues of X^-1 dX. For sigma = 1 it is 1 - x s/nu."""
        way = self.direction
        return self.point.scaling.relative_eigenvalues(way.scaled_s if self._is_dual else way.scaled_x)

    @property
    def size(self) -> float:
        """|a|, the length of dx as seen from x. Dikin's ellipsoid holds the moves of size 1 or less."""
        return float(np.linalg.norm(self.a))

    @property
    def _is_dual(self) -> bool:
        return self.point.system.problem.is_dual

    def after(self, t: float) -> "Estimate":
        """Return the estimate of the same kind at x + t dx."""
        return Estimate.at(self.point.moved(self.direction, t), self.point.mu, self.direction.sigma or 0.0)

    def iterate(self) -> Iterate:
        """Return x with its estimate.

        One that is outside the cone is no partner. The sizes of its entries stand in for it, so the dual residual is
        only small if it is nearly inside.
        """
        cone, scaling, way = self.point.cone, self.point.scaling, self.direction
        scaled = cone.diagonal(scaling.v) + (way.scaled_x if self._is_dual else way.scaled_s)
        noise = _LEAST if cone._scales_entrywise else min(1e-3, _LEAST + 100 * self.point.rounding)
        least, end = noise * scaling.v[0], self.point.along(way, 1.0)
        y = self.point.state.y if self._is_dual else end.y
        estimate, unscale = (end.x, scaling.unscale_x) if self._is_dual else (end.s, scaling.unscale_s)
        if cone.eigenvalues(scaled).min() > least:
            return _with_partner(self.point, estimate, y)
        sizes = cone.diagonal(np.maximum(np.abs(cone._diagonal_of(scaled)), least))
        return replace(_with_partner(self.point, estimate + unscale(sizes - scaled), y), has_partner=False)


def _with_partner(point: Iterate, partner: Array, y: Array) -> Iterate:
    state = point.state
    pair = Point(partner, y, state.s) if point.system.problem.is_dual else Point(state.x, y, partner)
    return Iterate(point.system, pair, point.theta)


def step_between(kind: str, start: Iterate, end: Iterate, t: float, limited_by: str, nu: float = 0.0) -> Step:
    """Return the record of a step of length t for the target nu. Its ds only joins one estimate to the next."""
    dx, dy, ds = ((getattr(end.state, part) - getattr(start.state, part)) / t for part in "xys")
    scaled = start.scaling.scale_x(dx), start.scaling.scale_s(ds)
    name = "dual" if start.system.problem.is_dual else "primal"
    return Step(kind, start, end, Direction(dx, dy, ds, *scaled, name, nu / start.mu), t, limited_by, is_one_sided=True)


def target_of(step: Step) -> float:
    """Return the nu that a step aimed at."""
    return (step.sigma or 0.0) * step.start.mu


def begins_without_partner(step: Step) -> bool:
    """Return whether the estimate that gave a step its direction was outside the cone, as it often is for a new nu."""
    return step.is_one_sided and not products_of(step).min() > 0


def products_of(step: Step) -> Array:
    """Return x s for that estimate; in a matrix block, the eigenvalues of XS."""
    a = relative_change(step)
    return target_of(step) * (1 - a) if step.sigma else slope_of(step) * a


def slope_of(step: Step) -> float:
    """Return the change of the cost for each unit of t. The cost of (D) is -b'y."""
    system, way = step.start.system, step.direction
    assert isinstance(system, Pair)
    return -float(system.working.b @ way.y) if system.problem.is_dual else float(system.working.c @ way.x)


def relative_change(step: Step) -> Array:
    """Return the `a` of a step that was recorded."""
    cone, state, way = step.start.cone, step.start.state, step.direction
    side = (state.s, way.s) if step.start.system.problem.is_dual else (state.x, way.x)
    return cone.eigenvalues(cone.relative(*side))
