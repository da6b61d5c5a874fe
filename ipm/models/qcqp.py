"""A convex quadratic objective with convex quadratic constraints, as a second-order cone program."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, dot
from ..problems.model import Constraint, Model
from . import affine
from .affine import Affine
from .representations import convex_quadratic


@dataclass(frozen=True, eq=False)
class Quadratic:
    """The function |factor @ x + shift|^2 + linear'x + constant. Every convex quadratic has this form."""

    factor: Array
    shift: Array
    linear: Array
    constant: float = 0.0

    def value(self, points: Array) -> Array:
        """Return the value at a point, or at each of a stack of points."""
        inner = points @ self.factor.T + self.shift
        return dot(inner, inner) + points @ self.linear + self.constant

    def reach(self, directions: Array) -> Array:
        """Return the r > 0 at which r * direction has the value 0, or infinity.

        The value at the origin must be negative.
        """
        inner, here = directions @ self.factor.T, self.shift @ self.shift + self.constant
        slope = 2 * inner @ self.shift + directions @ self.linear
        with np.errstate(divide="ignore"):
            return np.asarray(-2 * here / (slope + np.sqrt(slope**2 - 4 * dot(inner, inner) * here)))

    def at_most(self, name: str, x: Affine, limit: Affine) -> Constraint:
        """Return the cone constraint that says that the value at x is at most `limit`."""
        inner = x @ self.factor.T + affine.constant(self.shift, x)
        return convex_quadratic(name, inner, limit - x @ self.linear - affine.constant(self.constant, x))


@dataclass(frozen=True, eq=False)
class QCQP:
    """The problem of the least objective where each constraint is at most 0.

    The variables z are x and t >= objective(x).
    """

    objective: Quadratic
    constraints: dict[str, Quadratic]

    def model(self) -> Model:
        names = [*affine.coordinate_names(len(self.objective.linear)), "t"]
        z = affine.variables(names)
        x, t, zero = z[:, :-1], z[:, -1], affine.constant(0, z)
        constraints = [quadratic.at_most(name, x, zero) for name, quadratic in self.constraints.items()]
        return affine.minimize("Convex QCQP", names, t, [self.objective.at_most("objective", x, t), *constraints])

    def point(self, z: Array) -> Array:
        return z[:-1]

    def value(self, z: Array) -> float:
        """Return the true objective, which t meets at the optimum."""
        return float(self.objective.value(self.point(z)))


def nearest_point(target_x: float = 2.0, target_y: float = 1.5) -> QCQP:
    """Return the problem of the point nearest to a target.

    The point must lie within the ellipse x^2/4 + y^2 <= 1 and above the parabola y = x^2 - 3/4.
    """
    origin = np.zeros(2)
    distance = Quadratic(np.eye(2), -np.array([target_x, target_y]), origin)
    ellipse = Quadratic(np.diag([0.5, 1.0]), origin, origin, -1.0)
    parabola = Quadratic(np.array([[1.0, 0.0]]), np.zeros(1), np.array([0.0, -1.0]), -0.75)
    return QCQP(distance, {"ellipse": ellipse, "parabola": parabola})
