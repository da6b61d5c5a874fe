"""The arguments of `scipy.optimize.linprog`, as a model."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError
from . import limits
from .checks import checked_array
from .model import Constraint, Model
from .wording import bound_name

_BOUNDS = "Give one pair (low, high) for all variables, or one for each. None is no bound."


def linprog_model(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any) -> Model:
    """Return the model in x1, x2, ..., with the rows ub1, ub2, ..., then eq1, eq2, ..., and then the bounds."""
    cost = checked_array("c", c, (None,))
    limits.require(len(cost), limits.VARIABLES, "variables")
    names = tuple(f"x{k + 1}" for k in range(len(cost)))
    rows = (*_rows("ub", A_ub, "<=", b_ub, len(cost)), *_rows("eq", A_eq, "=", b_eq, len(cost)))
    return Model(names, cost, (*rows, *_bounds(names, _pairs(bounds, len(cost)), len(rows))))


def _bounds(names: Sequence[str], pairs: Array, other_rows: int) -> list[Constraint]:
    """Return a constraint for each finite end of the variables' ranges, or an equation where the two ends meet."""
    sides = list(_sides(names, pairs))
    limits.require((other_rows + len(sides)) * len(names), limits.MATRIX_ENTRIES, "matrix entries")
    return [
        Constraint.linear(bound_name(names[k], relation, value), np.eye(1, len(names), k)[0], relation, value)
        for k, relation, value in sides
    ]


def _rows(kind: str, A: Any, relation: str, b: Any, count: int) -> Iterator[Constraint]:
    right = checked_array(f"b_{kind}", [] if b is None else b, (None,))
    matrix = checked_array(f"A_{kind}", [] if A is None else A, (None, count))
    if len(matrix) != len(right):
        sizes = f"A_{kind} has {len(matrix)} and b_{kind} has {len(right)}"
        raise InputError(f"Each row needs a right-hand side, but {sizes}.")
    for k, (row, value) in enumerate(zip(matrix, right.tolist(), strict=True), 1):
        yield Constraint.linear(f"{kind}{k}", row, relation, value)


def _pairs(bounds: Any, count: int) -> Array:
    """Return a row (low, high) for each variable, with infinities where there is no bound."""
    if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    try:
        pairs = np.array((0, None) if bounds is None else bounds, dtype=float)  # None becomes NaN
    except (TypeError, ValueError):
        raise InputError("bounds is not made of pairs of numbers.", hint=_BOUNDS) from None
    if pairs.size in (0, 2):
        pairs = np.tile(pairs.ravel() if pairs.size else [0.0, np.inf], (count, 1))
    if pairs.shape != (count, 2):
        raise InputError(f"bounds has shape {pairs.shape}, but there are {count} variables.", hint=_BOUNDS)
    return np.where(np.isnan(pairs), [-np.inf, np.inf], pairs)


def _sides(names: Sequence[str], pairs: Array) -> Iterator[tuple[int, str, float]]:
    for k, (low, high) in enumerate(pairs.tolist()):
        if low >= limits.MAGNITUDE or high <= -limits.MAGNITUDE:
            raise InputError(f"The bounds of {names[k]} are ({low:g}, {high:g}), which no number satisfies.")
        sides = [("=", low)] if low == high else [(">=", low), ("<=", high)]
        yield from ((k, relation, value) for relation, value in sides if abs(value) < limits.MAGNITUDE)
