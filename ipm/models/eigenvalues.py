"""Minimise the largest eigenvalue of A(x) = base + sum x_j slopes[j], or the sum of its k largest.

The largest is at most t exactly when tI - A is semidefinite. The sum of the k largest is the least k t + tr Z with Z
and Z + tI - A semidefinite: Z pays for whatever rises above the level t (Sturm, thesis, B.10).
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..problems.model import Model
from . import affine
from .affine import Affine


@dataclass(frozen=True, eq=False)
class EigenvalueSum:
    """The problem of the least sum of the k largest eigenvalues.

    The variables z are x, then t, and for k > 1 the upper triangle of Z.
    """

    base: Array
    slopes: Array  # one symmetric matrix for each entry of x
    k: int = 1  # below the order; the sum of all eigenvalues is the trace, which is linear

    def model(self) -> Model:
        return self._largest() if self.k == 1 else self._sum_of_largest()

    def _largest(self) -> Model:
        names = [*affine.coordinate_names(len(self.slopes)), "t"]
        z = affine.variables(names)
        return affine.minimize(
            "Largest eigenvalue", names, z[:, -1], [affine.semidefinite("level", self._level_slack(z))]
        )

    def _sum_of_largest(self) -> Model:
        count, order = len(self.slopes), len(self.base)
        names = [*affine.coordinate_names(count), "t", *affine.entry_names("Z", order)]
        z = affine.variables(names)
        t, Z = z[:, count], affine.symmetric(z[:, count + 1 :], order)
        constraints = [affine.semidefinite("level", Z + self._level_slack(z)), affine.semidefinite("excess", Z)]
        return affine.minimize(
            f"Sum of the {self.k} largest eigenvalues", names, self.k * t + affine.trace(Z), constraints
        )

    def _level_slack(self, z: Affine) -> Affine:
        """Return tI - A(x)."""
        x, t = z[:, : len(self.slopes)], z[:, len(self.slopes)]
        return (
            affine.times_identity(t, len(self.base)) - affine.constant(self.base, z) - np.tensordot(x, self.slopes, 1)
        )

    def point(self, z: Array) -> Array:
        return z[: len(self.slopes)]

    def level(self, z: Array) -> float:
        """Return t. At the optimum it lies between eigenvalue k and eigenvalue k + 1, counted from the top."""
        return float(z[len(self.slopes)])

    def spectrum(self, points: Array) -> Array:
        """Return the eigenvalues of A, largest first, at a point x or at each of a stack of points."""
        return np.asarray(np.linalg.eigvalsh(self.base + np.tensordot(points, self.slopes, 1))[..., ::-1], float)

    def value(self, points: Array) -> Array:
        """Return the sum of the k largest eigenvalues, at a point x or at each of a stack of points."""
        return np.asarray(self.spectrum(points)[..., : self.k].sum(axis=-1))


def crossing_lines(k: int = 1, coupling: float = 0.3) -> EigenvalueSum:
    """Return a problem with four eigenvalues against one x.

    Without coupling they are lines that cross; with it they bend apart.
    """
    neighbours = np.eye(4, k=1) + np.eye(4, k=-1)
    base = np.diag([0.0, 1.0, 0.5, -1.0]) + coupling * neighbours
    return EigenvalueSum(base, np.diag([2.0, -0.5, 0.5, -2.0])[None], k)
