"""Families of problems with a size or a seed. All of them have a central path."""

import numpy as np

from ..arrays import Array
from ..cones import Cone, Semidefinite
from ..problems.model import Constraint, Model
from ..problems.problem import Problem


def random_interior(cone: Cone, rng: np.random.Generator) -> Array:
    root = rng.standard_normal(cone.dimension)
    square = cone.product(root, root)
    return square / float(cone.eigenvalues(square).mean()) + 0.3 * cone.identity


def random_problem(cone: Cone, rows: int, seed: int) -> Problem:
    """Return a standard form with normal A, built around a random strictly feasible pair."""
    rng = np.random.default_rng(seed)
    A = rng.standard_normal((rows, cone.dimension))
    x, y, s = random_interior(cone, rng), rng.standard_normal(rows), random_interior(cone, rng)
    return Problem.conic(y @ A + s, A, A @ x, cone)


def _names(count: int) -> tuple[str, ...]:
    return ("x", "y", "z")[:count] if count <= 3 else tuple(f"x{k + 1}" for k in range(count))


def random_lp(variables: int = 2, inequalities: int = 9, seed: int = 1) -> Model:
    """Return a bounded polytope around the origin, with coefficients short enough to print.

    It needs more rows than variables.
    """
    rng = np.random.default_rng(seed)
    rows = rng.standard_normal((max(inequalities, variables + 1), variables))
    rows[:variables] = np.linalg.qr(rows[:variables])[0]
    rows[variables] = -rows[:variables].sum(axis=0)  # the first rows alone make a simplex, so the set is bounded
    rows = np.round(rows / np.linalg.norm(rows, axis=1, keepdims=True), 2)
    bounds = np.round(rng.uniform(1, 1.4, len(rows)), 2)
    constraints = (Constraint.linear(f"c{k + 1}", row, "<=", bounds[k]) for k, row in enumerate(rows))
    return Model(_names(variables), np.round(rng.standard_normal(variables), 2), tuple(constraints))


def random_sdp(variables: int = 2, order: int = 4, seed: int = 1) -> Model:
    """Return a model with I + sum z_j F_j semidefinite. Each F_j has trace zero, so the set is bounded."""
    rng, cone = np.random.default_rng(seed), Semidefinite(order)
    matrices = np.round(rng.standard_normal((variables, 1, order, order)) / np.sqrt(2 * order), 2)
    matrices = matrices + matrices.swapaxes(-1, -2)
    matrices[..., -1, -1] -= np.trace(matrices, axis1=-2, axis2=-1)
    constraint = Constraint("matrix", cone, cone.vectors(np.round(matrices, 2)).T, cone.identity)
    return Model(_names(variables), np.round(rng.standard_normal(variables), 2), (constraint,))


def redundant_square(copies: int = 12) -> Model:
    """Return the unit square with copies of a constraint that cuts nothing off, yet pushes the path away."""
    x, y = np.eye(2)
    square = [("x ≥ 0", x, ">=", 0), ("y ≥ 0", y, ">=", 0), ("x ≤ 1", x, "<=", 1), ("y ≤ 1", y, "<=", 1)]
    extra = [(f"copy{k + 1}", y, ">=", -0.1) for k in range(copies)]
    return Model(("x", "y"), x + y, tuple(Constraint.linear(*each) for each in square + extra))
