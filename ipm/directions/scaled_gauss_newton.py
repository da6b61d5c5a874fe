"""The scaled Gauss-Newton direction of de Klerk, Peng, Roos and Terlaky.

It minimises |V + V^-1/2 Dx V^1/2 + V^1/2 Ds V^-1/2 - target V^-1|. Feasible Dx and Ds are orthogonal, so the square
falls apart into one problem for each, and these are the two HKM directions.
"""

from functools import cached_property

import numpy as np

from ..arrays import Array
from ..step.direction import Direction
from ..step.iterate import Iterate
from .dense import Dense
from .newton import Newton
from .weighted import dual_hkm, hkm


class Separated(Newton):
    """dX from `dual-hkm`, (dy, dS) from `hkm`."""

    @cached_property
    def halves(self) -> tuple[Newton, Newton]:
        return dual_hkm(self.point), hkm(self.point)

    def solve(self, target: float) -> Direction:
        return _spliced(*(half.solve(target) for half in self.halves))

    def correction(self, predictor: Direction) -> Direction:
        return _spliced(*(half.correction(predictor) for half in self.halves))


def _spliced(primal: Direction, dual: Direction) -> Direction:
    return Direction(primal.x, dual.y, dual.s, primal.scaled_x, dual.scaled_s, factorizations=2)


class Coupled(Dense):
    """The embedding's equations tie dX to dS, so there the least-squares problem is solved as it stands."""

    def change(self, d: Direction) -> Array:
        cone = self.point.cone
        vi, vj = self.point.v[cone.pairs]
        symmetric, skew = (vi + vj) / (2 * np.sqrt(vi * vj)), (vi - vj) / (2 * np.sqrt(vi * vj))
        parts = cone.weigh(symmetric, d.scaled_x + d.scaled_s), cone.weigh(skew, d.scaled_s - d.scaled_x)
        return np.concatenate(parts, axis=-1)

    def wanted(self, target: float) -> Array:
        return np.concatenate([self.centering_term(target), np.zeros(self.point.cone.dimension)])


def sgn(point: Iterate) -> Newton:
    is_coupled = point.system.is_embedding and not point.cone.is_polyhedral
    return Coupled("sgn", point) if is_coupled else Separated("sgn", point)
