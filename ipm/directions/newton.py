"""What a method sees of a search direction."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ..arrays import Array
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.system import Solver


@dataclass(eq=False)
class Newton(ABC):
    """The linearised centring equation at one point. It is factorised once, whatever sigma is asked for."""

    name: str
    point: Iterate

    is_affine_in_sigma = True

    @abstractmethod
    def solve(self, target: float) -> Direction:
        """Return the direction towards the centre with mu = target."""

    def direction(self, sigma: float) -> Direction:
        return self.solve(sigma * self.point.mu).aimed(self.name, sigma)

    @cached_property
    def solver(self) -> Solver:
        return self.point.solver()

    def _weights(self, target: float) -> Array | None:
        """Return the K of Dx + K * Ds = R, or None for a direction of another form. In an LP, K is 1."""
        cone = self.point.cone
        return np.ones(cone.dimension) if cone.is_polyhedral else None

    def centering_term(self, target: float) -> Array:
        """Return R = target V^-1 - V."""
        v = self.point.v
        return self.point.cone.diagonal(target / v - v)

    def second_order_term(self, predictor: Direction) -> Array:
        """Return the R that cancels the product Dx Ds, which Newton's method drops and the predictor estimates."""
        cone = self.point.cone
        return -cone.divide(cone.product(predictor.scaled_x, predictor.scaled_s), self.point.v)

    def correction(self, predictor: Direction) -> Direction:
        return self.solver(self.second_order_term(predictor), residuals=False)

    def corrected(self, sigma: float, predictor: Direction) -> Direction:
        return self.direction(sigma) + self.correction(predictor)


NewtonAt: TypeAlias = Callable[[Iterate], Newton]
