"""A tiny problem for each cone representation. Each has a bounded feasible set, and an answer in closed form."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..problems.model import Model
from . import affine, representations


@dataclass(frozen=True, eq=False)
class Demonstration:
    statement: str  # what the cones stand for
    function: Callable[[Array], float]  # its true value at the variables z; infinite outside its domain
    problem: Model

    def model(self) -> Model:
        return self.problem

    def bound(self, z: Array) -> float:
        """Return the variable t, which meets the function at the optimum."""
        return float(z[self.problem.variables.index("t")])


def convex_quadratic(slope: float = 1.0) -> Demonstration:
    """Return the problem of the least x^2 - slope * x, which is at x = slope/2."""
    x, t = affine.variables(names := ("x", "t")).T
    constraints = [representations.convex_quadratic("parabola", x, t), affine.at_most("t ≤ 4", t, 4)]
    model = affine.minimize("Convex quadratic", names, t - slope * x, constraints)
    return Demonstration("x² ≤ t", lambda z: float(z[0] ** 2), model)


def quadratic_over_linear(slope: float = 1.0) -> Demonstration:
    """Return the problem of the least x^2/s - slope * x with s at most 2, which is at x = slope."""
    x, s, t = affine.variables(names := ("x", "s", "t")).T
    fraction = representations.quadratic_over_linear("fraction", x, s, t)
    constraints = [fraction, affine.at_most("s ≤ 2", s, 2), affine.at_most("t ≤ 3", t, 3)]
    model = affine.minimize("Quadratic over linear", names, t - slope * x, constraints)
    return Demonstration("x²/s ≤ t", lambda z: float(z[0] ** 2 / z[1]) if z[1] > 0 else np.inf, model)


def reciprocal(price: float = 1.0) -> Demonstration:
    """Return the problem of the least 1/x + price * x, which is at x = 1/sqrt(price)."""
    x, t = affine.variables(names := ("x", "t")).T
    hyperbola = representations.reciprocal("hyperbola", x, t)
    constraints = [hyperbola, affine.at_most("x ≤ 4", x, 4), affine.at_most("t ≤ 4", t, 4)]
    model = affine.minimize("Reciprocal", names, t + price * x, constraints)
    return Demonstration("1/x ≤ t", lambda z: float(1 / z[0]) if z[0] > 0 else np.inf, model)


def geometric_mean(price: float = 2.0) -> Demonstration:
    """Return the problem of the largest sqrt(xy), which spends half of the budget on each: x = 2 and y = 2/price."""
    x, y, t = affine.variables(names := ("x", "y", "t")).T
    constraints = [*representations.geometric_mean("mean", [x, y], t), affine.at_most("budget", x + price * y, 4)]
    model = affine.maximize("Geometric mean", names, t, constraints)
    return Demonstration("t ≤ √(xy)", lambda z: _root_of_product(z[:2]), model)


def root_of_determinant(a: float = 0.8, b: float = 0.5) -> Demonstration:
    """Return the problem of the largest determinant of the correlation matrix [[1, a, x], [a, 1, b], [x, b, 1]].

    The best entry x is ab.
    """
    known, corners = np.array([[1, a, 0], [a, 1, b], [0, b, 1]]), np.eye(3, k=2) + np.eye(3, k=-2)
    z = affine.variables(names := ("x", "t", "h1", "h2", *affine.entry_names("u", 3)))
    x, t, *helpers = z[:, :4].T
    X = affine.constant(known, z) + np.multiply.outer(x, corners)
    constraints = representations.root_of_determinant("root", X, t, z[:, 4:], helpers)
    model = affine.maximize("Root of the determinant", names, t, constraints)
    return Demonstration("t ≤ ∛(det X)", lambda z: _root_of_product(np.linalg.eigvalsh(known + z[0] * corners)), model)


def _root_of_product(terms: Array) -> float:
    return float(terms.prod() ** (1 / len(terms))) if terms.min() >= 0 else -np.inf
