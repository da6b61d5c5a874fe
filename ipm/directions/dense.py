"""Directions whose equation is no entrywise weight: `aho`, `mt` and `gn`.

The Nesterov-Todd solves for R = 0 and for each unit vector R span every direction that satisfies the feasibility
equations. So each direction here only states its own equation, and a dense solve picks the right combination.
"""

from abc import abstractmethod
from functools import cached_property

import numpy as np
import scipy.linalg

from ..arrays import Array
from ..errors import Breakdown, _require_finite
from ..problems import limits
from ..step.direction import Direction
from ..step.iterate import Iterate
from .newton import Newton

SINGULAR = 1e-13  # the reciprocal of the condition number
_NO_DIRECTION = (
    "The {name} equations are singular at this point, as far as floating point can tell, so they define no direction. "
    "Its N_F measure is {measure:.3g}"
)
# The two least-squares directions exist at every interior point (KPRT, sections 1 and 2).
_ILL_CONDITIONED = "The {name} direction exists at this point, but its equations are too ill-conditioned to solve."


class Dense(Newton):
    """Solves change(direction) = wanted(target), in the least-squares sense if there are more equations than needed."""

    _if_singular = _ILL_CONDITIONED

    @abstractmethod
    def change(self, d: Direction) -> Array:
        """Return the left side, which is linear, for one direction or a stack."""

    @abstractmethod
    def wanted(self, target: float) -> Array:
        """Return the right side."""

    @cached_property
    def _factors(self) -> tuple[Direction, Array, Array]:
        dimension = self.point.cone.dimension
        limits.require(dimension, limits.DENSE_DIRECTION_DIMENSION, f"entries in x for the {self.name} direction")
        basis = self.solver(np.eye(dimension), residuals=False)
        _require_finite((changes := self.change(basis)).sum())
        q, r = scipy.linalg.qr(changes.T, mode="economic")
        if scipy.linalg.lapack.dtrcon(r)[0] < SINGULAR:
            raise Breakdown(self._if_singular.format(name=self.name, measure=self.point.measures["frobenius"]))
        return basis, np.asarray(q, float), np.asarray(r, float)

    def _complete(self, guess: Direction, wanted: Array) -> Direction:
        basis, q, r = self._factors
        _require_finite((missing := (wanted - self.change(guess)) @ q).sum())
        return guess + basis.combine(scipy.linalg.solve_triangular(r, missing))

    def solve(self, target: float) -> Direction:
        return self._complete(self.solver(self.centering_term(target)), self.wanted(target))


class Aho(Dense):
    """sym(dX S + X dS) = target I - sym(XS)."""

    _if_singular = _NO_DIRECTION + "; in exact arithmetic a unique solution is guaranteed up to 0.707."

    def times(self, x: Array, s: Array) -> Array:
        return self.point.cone.product(x, s)

    def change(self, d: Direction) -> Array:
        return self.times(d.x, self.point.state.s) + self.times(self.point.state.x, d.s)

    def wanted(self, target: float) -> Array:
        identity = self.point.cone.identity
        return target * self.times(identity, identity) - self.times(self.point.state.x, self.point.state.s)

    def correction(self, predictor: Direction) -> Direction:
        return self._complete(predictor * 0.0, -self.times(predictor.x, predictor.s))


class GaussNewton(Aho):
    """dX S + X dS = target I - XS with its skew part too: more equations than unknowns."""

    _if_singular = _ILL_CONDITIONED

    def times(self, x: Array, s: Array) -> Array:
        cone = self.point.cone
        return np.concatenate([cone.product(x, s), cone.commutator(x, s)], axis=-1)


class MonteiroTsuchiya(Dense):
    """The linearisation of X^1/2 S X^1/2 = target I."""

    _if_singular = _NO_DIRECTION + "."

    @cached_property
    def root(self) -> Array:
        return self.point.cone.power(self.point.state.x, 0.5)

    def change(self, d: Direction) -> Array:
        cone, root = self.point.cone, self.root
        frame = cone.scaling(root, root)  # scaling a point against itself just diagonalises it
        root_change = frame.unscale_x(cone.divide(frame.scale_x(d.x), frame.v)) / 2  # from U X^1/2 + X^1/2 U = dX
        return 2 * cone.triple(root_change, self.point.state.s, root) + cone.triple(root, d.s, root)

    def wanted(self, target: float) -> Array:
        cone = self.point.cone
        return target * cone.identity - cone.triple(self.root, self.point.state.s, self.root)


def aho(point: Iterate) -> Newton:
    return Aho("aho", point)


def gn(point: Iterate) -> Newton:
    return GaussNewton("gn", point)


def mt(point: Iterate) -> Newton:
    return MonteiroTsuchiya("mt", point)
