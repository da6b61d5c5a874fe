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
from ..step.factorization import Factorization
from ..step.iterate import Iterate
from ..step.system import Solver, System, _residual_fraction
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

    def solver(self, point: Point, scaling: Scaling, weights: Array | None) -> Solver:
        return _EmbeddedSolver(self, point, scaling, weights)


class _EmbeddedSolver:
    """Solves with tau and theta held still, then adds two free moves so that the last two equations hold.

    The plain move for tau solves with (b, c), and cancels badly once mu is small. But b and c are combinations of
    the point's own x and s, so "grow the whole point" serves instead. For the same reason the third equation is used
    in its equivalent form: the gap is (n + 1) mu0 theta. Every move is a pair (w, dy), as in `Factorization`.
    """

    def __init__(self, system: Embedding, point: Point, scaling: Scaling, weights: Array | None) -> None:
        (A, b, b0, self.c, self.c0), tau, theta = system._data, point.x[-1], point.y[-1]
        problem, v = system.problem, system.cone.diagonal(scaling.v)
        first_gap = system.cone.rank * natural_mu(problem)
        self.factors = factors = Factorization(A, problem.rows.independent, scaling, weights, problem._terms)
        self.kappa_scale = sqrt(point.s[-1] / tau / (1.0 if weights is None else weights[-1]))
        self.primal = b * tau - b0 * theta - A @ point.x  # these three residuals are only rounding errors
        self.dual = self.c * tau - self.c0 * theta - point.y @ A - point.s
        self.drift = first_gap * theta - v @ v
        scaled_c0, self.scaled_dual = factors._scaled(np.array([self.c0, self.dual]))
        self.v_over, v_times = factors._over_root(v), factors._times_root(v)
        # A move changes the left sides of the last two equations by w @ by_w + dy @ by_y, and R changes the gap.
        self.by_w, self.by_y = np.array([v_times - self.v_over, scaled_c0]).T, np.multiply.outer(b0, (0.0, -1.0))
        w, dy = self._held(np.array([-self.v_over - v_times, theta * scaled_c0]), theta * self.by_y.T)
        self.by_y[-1, 0] = -first_gap
        w[0] += self.v_over
        dy[0] += point.y
        dy[1, -1] = theta
        (p, q), (r, s) = (w @ self.by_w + dy @ self.by_y).tolist()
        inverse = np.array([[s, -q], [-r, p]]) / (p * s - q * r)
        self.free_w, self.free_y = inverse @ w, inverse @ dy  # each changes one of those left sides, by 1

    def __call__(self, right: Array, residuals: bool = True) -> Direction:
        factors, fraction = self.factors, _residual_fraction(right, residuals)
        whole = factors._over_root(right)
        w, dy = self._held(whole - fraction * self.scaled_dual, fraction * self.primal)
        excess = w @ self.by_w + dy @ self.by_y
        excess[..., 0] += whole @ self.v_over - (self.drift if residuals else 0.0)
        w, dy = w - excess @ self.free_w, dy - excess @ self.free_y

        def dual_equation(dx: Array) -> Array:
            ds: Array = fraction * self.dual + self.c * dx[..., -1:] - self.c0 * dy[..., -1:] - dy @ factors.A
            ds[..., -1] = self.kappa_scale * (whole[..., -1] - w[..., -1])
            return ds

        return factors._direction(w, dy, whole, dual_equation)

    def _held(self, u: Array, primal: Array) -> tuple[Array, Array]:
        u[..., -1] = 0.0  # tau stands still, and kappa alone answers for its row
        return self.factors._nearest(u, primal)
