"""Affine functions of a model's variables, and the constraints that they make.

Such a function is an array whose first axis lists the coefficient of each variable and then the constant. Any further
axes are the shape of its value. So 2 * x - y, x @ a and A.T @ P + P @ A all mean what they say.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..cones import Cone, Orthant, SecondOrder, Semidefinite
from ..problems.model import Constraint, Model

Affine: TypeAlias = Array


def variables(names: Sequence[str]) -> Affine:
    """Return the vector of all variables. Take entries as z[:, 0] or z[:, :2], or unpack them all from z.T."""
    return np.eye(len(names) + 1, len(names))


def constant(value: ArrayLike, like: Affine) -> Affine:
    """Return a number, vector or matrix, as a function of the same variables as `like`."""
    function = np.zeros((len(like), *np.shape(value)))
    function[-1] = value
    return function


def times_identity(t: Affine, order: int) -> Affine:
    return t[:, None, None] * np.eye(order)


def trace(matrix: Affine) -> Affine:
    return np.asarray(np.trace(matrix, axis1=1, axis2=2))


def symmetric(entries: Array, order: int) -> Array:
    """Return the matrix with this upper triangle, row by row. The entries may be numbers or affine functions."""
    matrix = np.zeros((*entries.shape[:-1], order, order))
    i, j = np.triu_indices(order)
    matrix[..., i, j] = matrix[..., j, i] = entries
    return matrix


def coordinate_names(count: int) -> list[str]:
    return ["x", "y", "z"][:count] if count <= 3 else [f"x{k + 1}" for k in range(count)]


def entry_names(letter: str, order: int, offset: int = 0) -> list[str]:
    """Return names such as p11, p12, p22 for the upper triangle, from the diagonal `offset` on."""
    separator = "_" if order > 9 else ""
    return [f"{letter}{i + 1}{separator}{j + 1}" for i, j in zip(*np.triu_indices(order, offset), strict=True)]


def equal(name: str, left: Affine, value: float) -> Constraint:
    return _constraint(name, None, (left - constant(value, left))[:, None])


def at_most(name: str, left: Affine, value: float) -> Constraint:
    return _constraint(name, Orthant(1), (constant(value, left) - left)[:, None])


def norm_at_most(name: str, vector: Affine, limit: Affine) -> Constraint:
    rows = np.column_stack([limit, vector])
    return _constraint(name, SecondOrder(rows.shape[1]), rows)


def semidefinite(name: str, matrix: Affine) -> Constraint:
    cone = Semidefinite(matrix.shape[-1])
    return _constraint(name, cone, cone.vectors(matrix[:, None]))


def _constraint(name: str, cone: Cone | None, slack: Affine) -> Constraint:
    return Constraint(name, cone, slack[:-1].T.copy(), slack[-1].copy())


def minimize(title: str, names: Sequence[str], objective: Affine, constraints: Sequence[Constraint]) -> Model:
    return Model(tuple(names), objective[:-1], tuple(constraints), False, float(objective[-1]), title)


def maximize(title: str, names: Sequence[str], objective: Affine, constraints: Sequence[Constraint]) -> Model:
    return Model(tuple(names), objective[:-1], tuple(constraints), True, float(objective[-1]), title)
