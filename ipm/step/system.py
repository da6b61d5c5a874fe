"""The linear equations that every search direction solves, in V-space.

A dx = primal residual        A'dy + ds = dual residual        Dx + K * Ds = R

The directions differ only in the entrywise weights K and the right-hand side R.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from ..arrays import Array, Indices, in_batches, selector
from ..cones import Cone, Scaling
from ..problems.problem import Point, Problem
from .direction import Direction
from .refinement import refined
from .row_space import RowSpace


class Solver(Protocol):
    def __call__(self, right: Array, residuals: bool = True) -> Direction:
        """The direction for R = right, or for each row of a stack. Without residuals, A dx = 0 and A'dy + ds = 0."""


def residual_share(right: Array, residuals: bool) -> Array | float:
    """1 or 0, for each right-hand side of a stack."""
    return float(residuals) if right.ndim == 1 else np.full((len(right), 1), float(residuals))


class Factorization:
    """The three equations at one scaling, ready for any right-hand side."""

    def __init__(self, A: Array, independent: Indices, scaling: Scaling, weights: Array) -> None:
        self.A, self.independent, self.scaling = A, selector(independent), scaling
        self.root, self.inverse_root = np.sqrt(weights), 1 / np.sqrt(weights)
        B = in_batches(lambda rows: scaling.cone.weigh(self.root, scaling.scale_s(rows)), A[self.independent])
        self.rows = RowSpace(B)

    def solve(self, primal: Array, dual: Array, right: Array) -> Direction:
        return refined(self._solve_once, self.A, primal, dual, right)

    def _solve_once(self, primal: Array, dual: Array, right: Array) -> Direction:
        """With B = sqrt K * (A scaled), the vector w = Dx / sqrt K is a known u plus B'dy, and B w is known too."""
        scaling, weigh, root = self.scaling, self.scaling.cone.weigh, self.root
        whole = weigh(self.inverse_root, right)
        dy = np.zeros(primal.shape)
        u = whole - weigh(root, scaling.scale_s(dual))
        w, dy[..., self.independent] = self.rows.nearest(u, primal[..., self.independent])
        scaled_x, scaled_s = weigh(root, w), weigh(self.inverse_root, whole - w)
        return Direction(scaling.unscale_x(scaled_x), dy, scaling.unscale_s(scaled_s), scaled_x, scaled_s)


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
        """Whether the point satisfies the equations, up to rounding."""

    def estimate(self, point: Point) -> Point:
        """What a point, or a stack of points, says about `problem`. Auxiliary entries stand last, and are cut off."""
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
        factorization = Factorization(self.working.A, self.working.rows.independent, scaling, weights)
        primal, dual = self.working.residuals(point)

        def solve(right: Array, residuals: bool = True) -> Direction:
            share = residual_share(right, residuals)
            return factorization.solve(share * primal, share * dual, right)

        return solve

    @cached_property
    def _sizes(self) -> Array:
        return np.abs(self.working.A)

    def is_feasible(self, point: Point) -> bool:
        (primal, dual), units = self.working.residuals(point), self.working.units
        primal_terms = np.abs(self.working.b) + self._sizes @ (np.abs(point.x) + units.x)
        dual_terms = np.abs(self.working.c) + np.abs(point.y) @ self._sizes + units.s
        return bool(np.all(np.abs(primal) <= 1e-10 * primal_terms) and np.all(np.abs(dual) <= 1e-10 * dual_terms))
