"""The factorisation for an ill-conditioned step: B' = QR.

R is the Cholesky factor of B B'. But forming that product squares the condition number, and near the optimum the
square can be more than floating point holds.
"""

import numpy as np
from scipy.linalg import lapack

from ..arrays import Array

BLOCK = 16  # Householder reflections that LAPACK applies at a time


class RowSpace:
    def __init__(self, B: Array) -> None:
        """Factorise B, and overwrite it."""
        self.count = len(B)
        if self.count:
            self.factors, self.blocks, _ = lapack.dgeqrt(min(BLOCK, self.count), B.T, overwrite_a=True)
            self.triangle = np.asfortranarray(self.factors[: self.count])

    def nearest(self, u: Array, right: Array) -> tuple[Array, Array]:
        """Return the point w = u + B'y with B w = right, and its y. One problem, or one for each row of u."""
        if not self.count:
            return u, right
        coordinates = self._rotate(u.reshape(-1, u.shape[-1]).T, "T")
        wanted = self._divide(right.reshape(-1, self.count).T, transposed=1)
        y = self._divide(wanted - coordinates[: self.count], transposed=0)
        coordinates[: self.count] = wanted
        return self._rotate(coordinates, "N").T.reshape(u.shape), y.T.reshape(right.shape)

    def _rotate(self, columns: Array, mode: str) -> Array:
        return np.asarray(lapack.dgemqrt(self.factors, self.blocks, columns, "L", mode)[0])

    def _divide(self, columns: Array, transposed: int) -> Array:
        solution, failed = lapack.dtrtrs(self.triangle, columns, trans=transposed)
        if failed:
            raise np.linalg.LinAlgError("the Newton system is singular")
        return np.asarray(solution)
