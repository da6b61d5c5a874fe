"""The big-M start: one artificial variable and one bounding row make a known point strictly feasible."""

import numpy as np

from ..arrays import Array
from ..cones import Orthant, product_of
from ..problems.problem import Point, Problem
from ..step.iterate import Iterate
from ..step.system import Pair
from .beginning import Beginning, multiple_of_identity, natural_mu


def big_m(problem: Problem, *, big_m: float | None = None) -> Beginning:
    """Begin on the enlarged problem. If M is large enough, its artificial variable ends at 0 and its row slack."""
    price = big_m or 1e6 * natural_mu(problem)
    return Beginning(enlarged(problem, problem.c, multiple_of_identity(problem, price), artificial=1.0))


def enlarged(problem: Problem, c: Array, guess: Point, artificial: float) -> Iterate:
    """Return a centred guess, as the exact centre of the problem

        min <c, x> + M a   with   A x + (b - A x0)(a - a0 + 1) = b,   <s0 - c, x> + w = its value at the guess

    where a starts at a0 = `artificial`, M = mu/a0, and w starts at mu.
    """
    mu, missing, row = float(guess.x @ guess.s) / problem.cone.rank, problem.b - problem.A @ guess.x, guess.s - c
    A = np.block([[problem.A, missing[:, None], np.zeros((len(missing), 1))], [row, 0.0, 1.0]])
    b = np.r_[problem.b + (artificial - 1) * missing, row @ guess.x + mu]
    auxiliary = Problem(np.r_[c, mu / artificial, 0.0], A, b, product_of([problem.cone, Orthant(2)]))
    point = Point(np.r_[guess.x, artificial, mu], np.r_[guess.y, -1.0], np.r_[guess.s, mu / artificial, 1.0])
    return Iterate(Pair(problem, auxiliary), point)
