"""The self-dual embedding (Sturm, chapter 4): a larger problem whose centre is known, and whose path always exists.

     A x - b tau + b0 theta = 0              b'y - <c, x> + z0 theta - kappa = 0
    -A'y + c tau - c0 theta - s = 0         -b0'y + <c0, x> - z0 tau = -(n + 1) mu0

A state is ((x, tau), (y, theta), (s, kappa)). Steps in (x, tau) and (s, kappa) are orthogonal, as in a feasible pair,
so every method runs on it unchanged. If tau stays positive, (x, y, s)/tau is optimal; if kappa does, nothing is.
"""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt

import numpy as np

from ..arrays import Array
from ..cones import Cone, Orthant, Scaling, product_of
from ..problems.problem import Point, Problem
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.system import Factorization, Solver, System, residual_share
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
    def _data(self) -> tuple[Array, Array, Array, Array, Array, Array]:
        """A, b, b0, c and c0, with zero entries for tau and theta; and (c0, -z0), of the fourth equation."""
        problem, (b0, c0) = self.problem, self.problem.residuals(self.guess)
        z0 = problem.c @ self.guess.x + natural_mu(problem)
        A = np.zeros((len(b0) + 1, len(c0) + 1))
        A[:-1, :-1] = problem.A
        b, b0, c, c0 = (np.append(vector, 0.0) for vector in (problem.b, b0, problem.c, c0))
        return A, b, b0, c, c0, np.append(c0[:-1], -z0)

    def is_feasible(self, point: Point) -> bool:
        return True  # by construction: the run starts at its centre

    def estimate(self, point: Point) -> Point:
        tau = point.x[..., -1:]
        return Point(point.x[..., :-1] / tau, point.y[..., :-1] / tau, point.s[..., :-1] / tau)

    def solver(self, point: Point, scaling: Scaling, weights: Array) -> Solver:
        """Solve with tau and theta held still, then add the two free moves so that the last two equations hold.

        The plain move for tau solves with (b, c), and cancels badly once mu is small. But b and c are combinations of
        the point's own x and s, so "grow the whole point" serves instead. For the same reason the third equation is
        used in its equivalent form: the gap is (n + 1) mu0 theta.
        """
        (A, b, b0, c, c0, fourth), (tau, kappa, theta) = self._data, (point.x[-1], point.s[-1], point.y[-1])
        factorization = Factorization(A, self.problem.rows.independent, scaling, weights)
        v, first_gap = self.cone.diagonal(scaling.v), self.cone.rank * natural_mu(self.problem)

        def held(primal: Array, dual: Array, right: Array) -> Direction:
            dual[..., -1] = right[..., -1] * (sqrt(kappa / tau) / weights[-1])  # kappa alone answers for its row
            return factorization.solve(primal, dual, right)

        def last_two(d: Direction) -> Array:
            gap = (d.scaled_x + d.scaled_s) @ v - first_gap * d.y[..., -1]
            return np.array([gap / theta, d.x @ fourth - d.y @ b0])

        first = np.array([[0.0], [-theta]])
        free = held(first * b0, first * c0, np.array([-v - self.cone.weigh(weights, v), 0 * v]))
        for part, own in zip(free.parts, (point.x, point.y, point.s, v, v), strict=True):
            part[0] += own
        free.y[1, -1] = theta
        inverse = np.linalg.inv(last_two(free))
        primal = b * tau - b0 * theta - A @ point.x  # these three are only rounding errors
        dual = c * tau - c0 * theta - point.y @ A - point.s
        drift = np.array([first_gap - v @ v / theta, 0.0])

        def solve(right: Array, residuals: bool = True) -> Direction:
            share = residual_share(right, residuals)
            d = held(share * primal, share * dual, right)
            return d + free.combine((share * drift - last_two(d).T) @ inverse.T)

        return solve
