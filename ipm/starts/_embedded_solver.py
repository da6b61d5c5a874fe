"""The Newton equations of the self-dual embedding, solved on the factorisation of the problem itself.

Solve with tau and theta held still. Then add two free moves, so that the last two equations of `embedding.py` hold.
The plain move for tau solves with (b, c), and cancels badly once mu is small. But b and c are combinations of the
point's own x and s, so "grow the whole point" serves instead. For the same reason the third equation is used in its
equivalent form: the gap is (n + 1) mu0 theta.

Every move is a pair (w, dy), as in `step/factorization.py`. The last entry of w is tau's, and that of dy is theta's.
"""

from math import sqrt

import numpy as np

from ..arrays import Array
from ..problems.problem import Point
from ..step.direction import Direction
from ..step.factorization import Factorization
from ..step.system import _residual_fraction


class EmbeddedSolver:
    """A `Solver` at one point. The residuals of the first two equations, and the gap's drift, are rounding errors."""

    def __init__(
        self,
        factors: Factorization,
        point: Point,
        data: tuple[Array, Array, Array],
        residuals: tuple[Array, Array],
        first_gap: float,
    ) -> None:
        self.factors, self.point, (b0, self.c, self.c0), (self.primal, self.dual) = factors, point, data, residuals
        v = factors.scaling.cone.diagonal(factors.scaling.v)
        self.drift = first_gap * point.y[-1] - v @ v
        self.v_over_root, v_times_root = factors._over_root(v), factors._times_root(v)
        scaled_c0, self.scaled_dual = factors._scaled(np.array([self.c0, self.dual]))
        # A move changes the left sides of the last two equations by w @ by_w + dy @ by_y.
        self.by_w, self.by_y = np.array([v_times_root - self.v_over_root, scaled_c0]).T, np.multiply.outer(b0, (0, -1))
        self.by_y[-1, 0] = -first_gap
        self.free_w, self.free_y = self._free_moves(v_times_root, b0, scaled_c0)

    def _free_moves(self, v_times_root: Array, b0: Array, scaled_c0: Array) -> tuple[Array, Array]:
        """Return two moves that keep the first two equations, and each change the left side of one other by 1."""
        theta = self.point.y[-1]
        u = np.array([-self.v_over_root - v_times_root, theta * scaled_c0])
        w, dy = self._with_tau_held(u, np.multiply.outer((0, -theta), b0))
        w[0] += self.v_over_root  # the first grows the whole point,
        dy[0] += self.point.y
        dy[1, -1] = theta  # and the second theta alone
        (p, q), (r, s) = (w @ self.by_w + dy @ self.by_y).tolist()
        inverse = np.array([[s, -q], [-r, p]]) / (p * s - q * r)
        return inverse @ w, inverse @ dy

    def __call__(self, right: Array, residuals: bool = True) -> Direction:
        fraction, whole = _residual_fraction(right, residuals), self.factors._over_root(right)
        w, dy = self._with_tau_held(whole - fraction * self.scaled_dual, fraction * self.primal)
        excess = w @ self.by_w + dy @ self.by_y
        excess[..., 0] += whole @ self.v_over_root - (self.drift if residuals else 0.0)  # R changes the gap too
        w, dy = w - excess @ self.free_w, dy - excess @ self.free_y

        def dual_equation(dx: Array, scaled_s: Array) -> Array:
            ds: Array = fraction * self.dual + self.c * dx[..., -1:] - self.c0 * dy[..., -1:] - dy @ self.factors.A
            ds[..., -1] = sqrt(self.point.s[-1] / self.point.x[-1]) * scaled_s[..., -1]  # kappa is not in it
            return ds

        return self.factors._direction(w, dy, whole, dual_equation)

    def _with_tau_held(self, u: Array, primal: Array) -> tuple[Array, Array]:
        u[..., -1] = 0.0  # kappa alone answers for the last entry of R
        return self.factors._nearest(u, primal)
