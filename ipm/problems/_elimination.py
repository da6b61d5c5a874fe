"""Gauss-Jordan elimination that tells a small difference from a rounding error."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, Indices

EPSILON = float(np.finfo(float).eps)
CANCELLED = 1e-11  # of its terms; the bounds on the errors are pessimistic, so no larger difference is ever zeroed


def eliminate(tableau: Array, count: int, first_equation: int, is_far: NDArray[np.bool_]) -> dict[int, int]:
    """Pivot on each of the first `count` columns in place. Returns the pivot row of each variable that has one.

    The last row is never a pivot row, and a far one only where there is no other: its constant would swamp the rest.
    """
    pivots: dict[int, int] = {}
    errors = np.where(tableau == np.round(tableau), 0.0, 2 * EPSILON * np.abs(tableau))  # whole numbers are exact
    free = np.r_[np.ones(len(tableau) - 1, dtype=bool), False]
    alone = np.count_nonzero(tableau[:, :count], axis=1) == 1  # bounds and fixed variables: pivots with no fill-in
    for variable in np.argsort(~tableau[alone & free & ~is_far, :count].any(axis=0), kind="stable").tolist():
        touched = np.flatnonzero(tableau[:, variable])
        candidates = touched[free[touched]]
        if len(candidates) == 0:
            continue
        fraction = np.abs(tableau[candidates, variable]) / np.abs(tableau[candidates, :count]).max(axis=1)
        preference = fraction * (1 + (candidates >= first_equation)) + 4 * alone[candidates] - 8 * is_far[candidates]
        row = pivots[variable] = int(candidates[preference.argmax()])
        free[row] = False
        _pivot(tableau, errors, row, variable, touched[touched != row])
    return pivots


def _pivot(tableau: Array, errors: Array, row: int, column: int, others: Indices) -> None:
    """Pivot in place. `errors` bounds each entry's rounding error, to first order; one within its bound is zero."""
    pivot, used = tableau[row, column], np.flatnonzero(tableau[row])
    tableau[row] /= pivot
    line, factors, cells = tableau[row, used], tableau[others, column], np.ix_(others, used)
    errors[row, used] = (errors[row, used] + np.abs(line) * errors[row, column]) / abs(pivot) + EPSILON * np.abs(line)
    old = tableau[cells]
    new = old - np.outer(factors, line)
    error = errors[cells] + EPSILON * np.abs(new)
    error += np.outer(np.abs(factors), errors[row, used]) + np.outer(errors[others, column], np.abs(line))
    is_zero = np.abs(new) <= np.minimum(error, CANCELLED * np.abs(old))
    tableau[cells], errors[cells] = np.where(is_zero, 0.0, new), np.where(is_zero, 0.0, error)
