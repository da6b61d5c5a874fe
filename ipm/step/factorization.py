"""The linear equations that every search direction solves, in V-space.

    A dx = primal residual        A'dy + ds = dual residual        Dx + K * Ds = R

The directions differ only in the entrywise weights K and the right-hand side R. With B = sqrt K * (A scaled) and
w = Dx / sqrt K, the last two equations say w = u + B'dy for a known u. The first, B w = primal residual, then gives
the normal equations

    B B' dy = primal residual - B u

For an LP and K = 1, B B' is the textbook's A diag(x/s) A'.
"""

from collections.abc import Callable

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
    """The three equations at one scaling, ready for any right-hand side."""

    def __init__(
        self, A: Array, independent: Indices, scaling: Scaling, weights: Array, terms: Terms | None = None
    ) -> None:
        self.A, self.independent, self.scaling = A, selector(independent), scaling
        self.root = None if (weights == 1).all() else np.sqrt(weights)  # None spares the products with K = 1
        rows = A[self.independent]
        self.B = self._scaled(rows) if scaling.cone._scales_entrywise else in_batches(self._scaled, rows)
        self.cholesky, least_pivot = _cholesky(self.B, terms)
        self.solves = 1 if least_pivot > _ACCURATE else 2
        self.qr = None if least_pivot > _REFINABLE else RowSpace(self.B.copy())

    def solve(self, primal: Array, dual: Array, right: Array) -> Direction:
        """Return the direction for these residuals and R = right, or one for each row of a stack."""
        whole = self._over_root(right)
        w, dy = self._nearest(whole - self._scaled(dual), primal)
        return self._direction(w, dy, whole, lambda *_: dual - dy @ self.A)

    def _direction(
        self, w: Array, dy: Array, whole: Array, dual_equation: Callable[[Array, Array], Array]
    ) -> Direction:
        """Return the direction with this w and dy, where `whole` is R / sqrt K.

        In an LP, unscaling Ds keeps every digit of each entry of ds, however small. On a curved cone it leaves errors
        that grow as 1/mu, so there `dual_equation(dx, Ds)` gives ds.
        """
        scaling, scaled_x, scaled_s = self.scaling, self._times_root(w), self._over_root(whole - w)
        dx = scaling.unscale_x(scaled_x)
        ds = scaling.unscale_s(scaled_s) if scaling.cone._scales_entrywise else dual_equation(dx, scaled_s)
        return Direction(dx, dy, ds, scaled_x, scaled_s)

    def _nearest(self, u: Array, primal: Array) -> tuple[Array, Array]:
        """Solve the normal equations. Return w, the point nearest to u with B w = primal, and dy."""
        B, w, dy, wanted = self.B, u, np.zeros(primal.shape), primal[..., self.independent]
        if self.qr:
            w, dy[..., self.independent] = _refined(self.qr, B, u, wanted)
            return w, dy
        for _ in range(self.solves):  # a second one removes what the first has left of B w = primal
            more = lapack.dpotrs(self.cholesky, (wanted - w @ B.T).T, lower=1)[0].T
            dy[..., self.independent] += more
            w = w + more @ B
        return w, dy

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
