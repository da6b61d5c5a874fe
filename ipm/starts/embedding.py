"""The self-dual embedding (Sturm, chapter 4): a larger problem whose centre is known, and whose path always exists.

     A x - b tau + b0 theta = 0              b'y - <c, x> + z0 theta - kappa = 0
    -A'y + c tau - c0 theta - s = 0         -b0'y + <c0, x> - z0 tau = -(n + 1) mu0

A state is ((x, tau), (y, theta), (s, kappa)). Steps in (x, tau) and (s, kappa) are orthogonal, as in a feasible pair,
so every method runs on it unchanged. If tau stays positive, (x, y, s)/tau is optimal; if kappa does, nothing is.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..cones import Cone, Orthant, Scaling, product_of
from ..problems.problem import Point, Problem
from ..step.factorization import Factorization
from ..step.iterate import Iterate
from ..step.system import Solver, System
from ._embedded_solver import EmbeddedSolver
from .beginning import Beginning, multiple_of_identity, natural_mu


def embedding(problem: Problem) -> Beginning:
    system = Embedding(problem)
    e, mu = system.guess, natural_mu(problem)
    notice = "" if problem.units.are_plain else "The data are badly scaled, so the start is e in rescaled units."
    return Beginning(Iterate(system, Point(np.r_[e.x, 1.0], np.r_[e.y, 1.0], np.r_[e.s, mu])), notice=notice)


@dataclass(frozen=True, eq=False)
class Embedding(System):
    problem: Problem
    is_embedding = True

    @cached_property
    def cone(self) -> Cone:
        return product_of([self.problem.cone, Orthant(1)])

    @cached_property
    def guess(self) -> Point:
        return multiple_of_identity(self.problem, natural_mu(self.problem))

    @cached_property
    def _data(self) -> tuple[Array, Array, Array, Array, Array]:
        """A, b, b0, c and c0, with a last entry for tau or theta. It is zero, but c0 ends in -z0."""
        problem, (b0, c0) = self.problem, self.problem.residuals(self.guess)
        A = np.zeros((len(b0) + 1, len(c0) + 1))
        A[:-1, :-1] = problem.A
        b, b0, c = (np.append(vector, 0.0) for vector in (problem.b, b0, problem.c))
        return A, b, b0, c, np.append(c0, -problem.c @ self.guess.x - natural_mu(problem))

    def is_feasible(self, point: Point) -> bool:
        return True  # by construction: the run starts at its centre

    def estimate(self, point: Point) -> Point:
        tau = point.x[..., -1:]
        return Point(point.x[..., :-1] / tau, point.y[..., :-1] / tau, point.s[..., :-1] / tau)

    def solver(self, point: Point, scaling: Scaling, weights: Array) -> Solver:
        problem, (A, b, b0, c, c0), tau, theta = self.problem, self._data, point.x[-1], point.y[-1]
        factors = Factorization(A, problem.rows.independent, scaling, weights, problem._terms)
        residuals = b * tau - b0 * theta - A @ point.x, c * tau - c0 * theta - point.y @ A - point.s
        return EmbeddedSolver(factors, point, (b0, c, c0), residuals, self.cone.rank * natural_mu(problem))
