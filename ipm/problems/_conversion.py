"""From the user's model to the standard form.

Each inequality becomes an entry or a block of x, and the variables z are eliminated. They are never split into a
difference of two: that would empty the dual interior, and the central path with it.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ..arrays import Array
from ..cones import Cone, product_of
from ..errors import InputError
from . import limits
from ._elimination import eliminate
from ._far_limits import far_limits
from .model import Constraint, Model

MANY_ROWS = 300


@dataclass(frozen=True, eq=False)
class Origin:
    """The way back from the standard form to the user's problem, which is either (P) or (D)."""

    model: Model
    is_dual: bool
    inequalities: tuple[Constraint, ...]  # in the order of their entries in x and s
    matrix: Array  # z = shift + matrix @ x; for (D), z = y
    shift: Array


Form: TypeAlias = tuple[Array, Array, Array, Cone, Origin]  # c, A, b, K, and the way back


def converted(model: Model, as_dual: bool = False) -> Form:
    """Return the data of the model's standard form."""
    if not model.variables:
        raise InputError("The problem has no variables.")
    inequalities = model.inequalities or [Constraint.linear("0 ≤ 1", np.zeros(len(model.variables)), "<=", 1.0)]
    dimension = sum(len(each.constant) for each in inequalities)
    limits.require(dimension, limits.CONE_DIMENSION, "entries in x")
    rows_as_primal = dimension - len(model.variables)
    if not model.equations and (as_dual or rows_as_primal > max(MANY_ROWS, len(model.variables))):
        return _as_dual(model, inequalities)
    limits.require(rows_as_primal + len(model.equations), limits.ROWS, "rows")
    return _as_primal(model, _bounds_first(inequalities))


def _as_dual(model: Model, inequalities: list[Constraint]) -> Form:
    """Return the model as (D), with y = z and s = constant + coefficients @ z."""
    coefficients, constant = model.stack(inequalities)
    cone = product_of(each.cone for each in inequalities if each.cone)
    origin = Origin(model, True, tuple(inequalities), np.zeros((0, 0)), np.zeros(0))
    return constant, np.ascontiguousarray(-coefficients.T), -model.sign * model.objective, cone, origin


def _bounds_first(inequalities: list[Constraint]) -> list[Constraint]:
    """Order the inequalities as in a textbook: the variables (through their lower bounds), then the slacks."""
    bounds: dict[int, Constraint] = {}
    for each in inequalities:
        used = np.flatnonzero(each.coefficients[0])
        if each.is_linear_inequality and len(used) == 1 and each.coefficients[0, used[0]] > 0:
            variable = int(used[0])
            if variable not in bounds or each.constant[0] == 0:
                bounds[variable] = each
    first = set(bounds.values())
    return [bounds[variable] for variable in sorted(bounds)] + [each for each in inequalities if each not in first]


def _as_primal(model: Model, inequalities: list[Constraint]) -> Form:
    """Return (P), by eliminating z from the rows [z part | x part | right-hand side]. The last row is the cost."""
    (slack_rows, slack_constants), (rows, constants) = model.stack(inequalities), model.stack(model.equations)
    size, count = slack_rows.shape
    limits.require((size + len(rows)) * (count + size), 2 * limits.MATRIX_ENTRIES, "matrix entries")
    tableau = np.block(
        [
            [-slack_rows, np.eye(size), slack_constants[:, None]],
            [rows, np.zeros((len(rows), size)), -constants[:, None]],
            [model.sign * model.objective, np.zeros(size + 1)],
        ]
    )
    far, is_far = far_limits(model), np.zeros(len(tableau), dtype=bool)
    is_far[:size] = [each in far for each in inequalities for _ in each.constant]
    pivots = eliminate(tableau, count, size, is_far)
    solved, pivot_rows = list(pivots), list(pivots.values())
    unused = [variable for variable in range(count) if variable not in pivots and tableau[-1, variable]]
    if unused:
        limits.require((size + len(unused)) * count, limits.MATRIX_ENTRIES, "matrix entries")
        return _as_primal(model, [*inequalities, *(_improving_half(model, k, tableau[-1, k]) for k in unused)])
    matrix, shift = np.zeros((count, size)), np.zeros(count)
    matrix[solved], shift[solved] = -tableau[pivot_rows, count:-1], tableau[pivot_rows, -1]
    rest = np.delete(tableau[:-1, count:], pivot_rows, axis=0) + 0.0  # adding 0.0 turns -0.0 into 0.0
    cone = product_of(each.cone for each in inequalities if each.cone)
    origin = Origin(model, False, tuple(inequalities), matrix, shift)
    return tableau[-1, count:-1] + 0.0, rest[:, :-1].copy(), rest[:, -1].copy(), cone, origin


def _improving_half(model: Model, variable: int, cost: float) -> Constraint:
    """Return a sign constraint for a variable that changes the objective, and that no constraint holds back.

    Keeping only the half-line on which the objective improves leaves the status as it is, and gives x an entry for it.
    """
    row = np.zeros(len(model.variables))
    row[variable] = 1.0
    return Constraint.linear(f"free direction of {model.variables[variable]}", row, "<=" if cost > 0 else ">=", 0.0)
