"""The equations that a run keeps while it drives the gap to zero, and the solver that they give at each point."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from ..arrays import Array
from ..cones import Cone, Scaling
from ..problems.problem import Point, Problem
from .direction import Direction
from .factorization import Factorization


class Solver(Protocol):
    def __call__(self, right: Array, residuals: bool = True) -> Direction:
        """Return the direction for R = right, or for each row of a stack.

        Without residuals, A dx = 0 and A'dy + ds = 0.
        """


def _residual_fraction(right: Array, residuals: bool) -> Array | float:
    """Return how much of the residuals a solve removes, 1 or 0, for each right-hand side of a stack."""
    return float(residuals) if right.ndim == 1 else np.full((len(right), 1), float(residuals))


class System(ABC):
    """The equations that a method keeps while it drives <x, s> to zero: a pair (P), (D), or its embedding."""

    problem: Problem  # the problem that the run is meant to answer
    is_embedding = False

    @property
    @abstractmethod
    def cone(self) -> Cone: ...

    @abstractmethod
    def solver(self, point: Point, scaling: Scaling, weights: Array) -> Solver:
        """Factorise the equations at a point."""

    @abstractmethod
    def is_feasible(self, point: Point) -> bool:
        """Return whether the point satisfies the equations, up to rounding."""

    def _is_feasible_for_user(self, point: Point) -> bool:
        """Return whether it satisfies those of the user's side."""
        return self.is_feasible(point)

    def estimate(self, point: Point) -> Point:
        """Return what a point, or a stack of points, says about `problem`.

        Auxiliary entries stand last, and are cut off.
        """
        size, rows = self.problem.cone.dimension, len(self.problem.b)
        return Point(point.x[..., :size], point.y[..., :rows], point.s[..., :size])


@dataclass(frozen=True, eq=False)
class Pair(System):
    """The problem itself, or an auxiliary problem that stands in for it."""

    problem: Problem
    auxiliary: Problem | None = None

    @property
    def working(self) -> Problem:
        return self.auxiliary or self.problem

    @property
    def cone(self) -> Cone:
        return self.working.cone

    def solver(self, point: Point, scaling: Scaling, weights: Array) -> Solver:
        problem = self.working
        factorization = Factorization(problem.A, problem.rows.independent, scaling, weights, problem._terms)
        primal, dual = problem.residuals(point)

        def solve(right: Array, residuals: bool = True) -> Direction:
            fraction = _residual_fraction(right, residuals)
            return factorization.solve(fraction * primal, fraction * dual, right)

        return solve

    @cached_property
    def _sizes(self) -> Array:
        return np.abs(self.working.A)

    def is_feasible(self, point: Point) -> bool:
        return all(self._feasible_sides(point))

    def _is_feasible_for_user(self, point: Point) -> bool:
        return self._feasible_sides(point)[self.problem.is_dual]

    def _feasible_sides(self, point: Point) -> tuple[bool, bool]:
        (primal, dual), units = self.working.residuals(point), self.working.units
        primal_terms = np.abs(self.working.b) + self._sizes @ (np.abs(point.x) + units.x)
        dual_terms = np.abs(self.working.c) + np.abs(point.y) @ self._sizes + units.s
        return bool(np.all(np.abs(primal) <= 1e-10 * primal_terms)), bool(np.all(np.abs(dual) <= 1e-10 * dual_terms))
