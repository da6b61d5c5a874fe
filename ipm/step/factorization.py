"""The linear equations that every search direction solves, in V-space.

    A dx = primal residual        A'dy + ds = dual residual        Dx + K * Ds = R

The directions differ only in the entrywise weights K and the right-hand side R. With B = sqrt K * (A scaled) and
w = Dx / sqrt K, the last two equations say w = u + B'dy for a known u. The first, B w = primal residual, then gives
the normal equations

    B B' dy = primal residual - B u

For an LP and K = 1, B B' is the textbook's A diag(x/s) A'.
"""

import numpy as np
from scipy.linalg import blas, lapack

from ..arrays import Array, Indices, in_batches, selector
from ..cones import Scaling
from ..problems._sparsity import Terms
from .direction import Direction
from .refinement import _refined
from .row_space import RowSpace

# A solve loses about as many digits as the least Cholesky pivot, relative to its diagonal entry, has leading zeros.
_ACCURATE = 1e-5  # above this, one solve is enough
_REFINABLE = 1e-10  # above this, a second solve wins the digits back; below it, only QR does


class Factorization:
    """The three equations at one scaling, ready for any right-hand side. No `weights` means K = 1."""

    def __init__(
        self, A: Array, independent: Indices, scaling: Scaling, weights: Array | None, terms: Terms | None = None
    ) -> None:
        self.A, self.independent, self.scaling = A, selector(independent), scaling
        self.root = None if weights is None else np.sqrt(weights)
        rows = A[self.independent]
        self.B = self._scaled(rows) if scaling.cone.is_polyhedral else in_batches(self._scaled, rows)
        self.cholesky, least_pivot = _cholesky(self.B, terms)
        self.rows = None if least_pivot > _REFINABLE else RowSpace(self.B.copy())
        self.refinements = 0 if least_pivot > _ACCURATE else 1 if least_pivot > _REFINABLE else 2

    def solve(self, primal: Array, dual: Array, right: Array) -> Direction:
        """Return the direction for these residuals and R = right, or one for each row of a stack."""
        whole = self._over_root(right)
        w, dy = self._nearest(whole - self._scaled(dual), primal)
        scaled_x, scaled_s = self._times_root(w), self._over_root(whole - w)
        # Unscaling Ds would give ds too, but with errors in A'dy + ds that grow as 1/mu.
        return Direction(self.scaling.unscale_x(scaled_x), dy, dual - dy @ self.A, scaled_x, scaled_s)

    def _nearest(self, u: Array, primal: Array) -> tuple[Array, Array]:
        """Return w, which is the point nearest to u with B w = primal, and dy, with zeros for the dependent rows."""
        solve, dy = self.rows.nearest if self.rows else self._solve_normal_equations, np.zeros(primal.shape)
        w, dy[..., self.independent] = _refined(solve, self.B, u, primal[..., self.independent], self.refinements)
        return w, dy

    def _solve_normal_equations(self, u: Array, primal: Array) -> tuple[Array, Array]:
        dy = lapack.dpotrs(self.cholesky, (primal - u @ self.B.T).T, lower=1)[0].T
        return u + dy @ self.B, dy

    def _scaled(self, dual: Array) -> Array:
        """Return rows of A, or a dual residual, as they stand in B."""
        return self._times_root(self.scaling.scale_s(dual))

    def _times_root(self, x: Array) -> Array:
        return x if self.root is None else self.scaling.cone.weigh(self.root, x)

    def _over_root(self, x: Array) -> Array:
        return x if self.root is None else self.scaling.cone.weigh(1 / self.root, x)


def _cholesky(B: Array, terms: Terms | None) -> tuple[Array, float]:
    """Return the Cholesky factor of B B', and its least relative pivot: 0 if there is no factor."""
    if len(B) == 0:
        return B, 0.0
    normal = terms.normal_matrix(B) if terms else blas.dsyrk(1.0, B.T, trans=1, lower=1)
    diagonal = normal.diagonal().copy()
    factor, failed = lapack.dpotrf(normal, lower=1, clean=0, overwrite_a=1)
    return factor, 0.0 if failed else float((factor.diagonal() ** 2 / diagonal).min())
