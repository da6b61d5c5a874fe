"""An ellipse with one set of points inside it and another outside.

f(p) = p'Ap + b'p + c is linear in A, b and c, so f <= -margin at an inner point and f >= margin at an outer one are
linear constraints, and "f = 0 is an ellipse" is a semidefinite one. A negative margin at the optimum means that no
ellipse allowed here separates the points. If a straight line does, the margin is unbounded.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..problems.model import Model
from . import affine
from .quadratic_forms import ellipse, form

NAMES = ("a11", "a12", "a22", "b1", "b2", "c", "margin")


@dataclass(frozen=True, eq=False)
class Separation:
    """Two sets of points for an ellipse to separate. The variables z are those of NAMES."""

    inside: Array  # one point of the plane a row
    outside: Array
    roundness: float = 0.1  # a floor on the eigenvalues of A, whose mean is 1; at 0 a parabola would be allowed

    def model(self) -> Model:
        z = affine.variables(NAMES)
        A, margin = affine.symmetric(z[:, :3], 2), z[:, -1]
        inner, outer = _monomials(self.inside) @ z[:, :-1].T, _monomials(self.outside) @ z[:, :-1].T
        constraints = [
            affine.equal("scale", affine.trace(A), 2),
            affine.semidefinite("ellipse", A - affine.constant(self.roundness * np.eye(2), z)),
            *(affine.at_most(f"inside {k}", margin + f, 0) for k, f in enumerate(inner, 1)),
            *(affine.at_most(f"outside {k}", margin - f, 0) for k, f in enumerate(outer, 1)),
        ]
        return affine.maximize("Separating ellipse", NAMES, margin, constraints)

    def value(self, z: Array, points: Array) -> Array:
        """Return f at a point, or at each of a stack of points: negative inside the ellipse."""
        return np.asarray(form(affine.symmetric(z[:3], 2), points) + points @ z[3:5] + z[5])

    def margin(self, z: Array) -> float:
        """Return the margin that this ellipse really has; positive when it separates the points."""
        return float(min(-self.value(z, self.inside).max(), self.value(z, self.outside).min()))

    def outline(self, z: Array, level: float = 0.0) -> Array:
        """Return points around f = level.

        The levels -margin and margin pass through the points that decide the answer.
        """
        return ellipse(affine.symmetric(z[:3], 2), z[3:5], float(z[5]) - level)


def _monomials(points: Array) -> Array:
    """Return what a11, a12, a22, b1, b2 and c are multiplied by in f."""
    x, y = points.T
    return np.column_stack([x * x, 2 * x * y, y * y, x, y, np.ones(len(points))])


def stray_point(stray_x: float = 1.5, stray_y: float = 1.0) -> Separation:
    """Return five points within a ring of seven. The last inner point can be moved, even out of the ring."""
    inside = [(-1.0, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.0, 0.25), (stray_x, stray_y)]
    outside = [(2.5, 0.0), (2.5, 2.25), (0.25, 2.0), (-1.75, 1.25), (-2.5, -0.75), (-0.75, -2.0), (1.25, -1.5)]
    return Separation(np.array(inside), np.array(outside))
