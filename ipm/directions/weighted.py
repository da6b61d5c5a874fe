"""Seven directions that are one solve, Dx + K * Ds = R, with different entrywise weights K."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.system import Solver
from .newton import Newton


@dataclass(eq=False)
class Weighted(Newton):
    """K = ((q^p + q^-p)/2)^sign with q = v_i/v_j. On the path, and in an LP, q = 1 and all of them agree."""

    power: float = 0.0
    sign: int = 1

    @cached_property
    def weights(self) -> Array:
        vi, vj = self.point.v[self.point.cone.pairs]
        q = (vi / vj) ** self.power
        return ((q + 1 / q) / 2) ** self.sign  # type: ignore[no-any-return]

    @cached_property
    def solver(self) -> Solver:
        return self.point.solver(self.weights if self.power else None)

    def _weights(self, target: float) -> Array:
        return self.weights

    def solve(self, target: float) -> Direction:
        return self.solver(self.centering_term(target))

    def corrected(self, sigma: float, predictor: Direction) -> Direction:
        """Return the corrected direction, with both terms of R in one solve."""
        right = self.centering_term(sigma * self.point.mu) + self.second_order_term(predictor)
        return self.solver(right).aimed(self.name, sigma)


def nt(point: Iterate) -> Newton:
    return Weighted("nt", point)


def hkm(point: Iterate) -> Newton:
    return Weighted("hkm", point, power=1)


def dual_hkm(point: Iterate) -> Newton:
    return Weighted("dual-hkm", point, power=1, sign=-1)


def tseng(point: Iterate, *, tau: float = 0.25) -> Newton:
    return Weighted("tseng", point, power=1 - 2 * tau)


def dual_tseng(point: Iterate, *, tau: float = 0.25) -> Newton:
    return Weighted("dual-tseng", point, power=1 - 2 * tau, sign=-1)


class Barrier(Newton):
    """Newton's method on one side's barrier alone. K holds the target, so every sigma needs its own factorisation."""

    is_affine_in_sigma = False

    def _weights(self, target: float) -> Array:
        vi, vj = self.point.v[self.point.cone.pairs]
        return np.asarray(vi * vj / target if self.name == "primal" else target / (vi * vj))

    def solve(self, target: float) -> Direction:
        solver, v = self.point.solver(self._weights(target)), self.point.v
        if self.name == "primal":  # linearise S = target X^-1
            return solver(self.point.cone.diagonal(v - v**3 / target))
        return solver(self.centering_term(target))  # linearise X = target S^-1


def primal(point: Iterate) -> Newton:
    return Barrier("primal", point)


def dual(point: Iterate) -> Newton:
    return Barrier("dual", point)
