"""Names for the arrays that the mathematics is written in."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Matrices: TypeAlias = NDArray[Any]  # real or complex

BATCH = 16_000  # entries that fit the processor's cache


def largest(values: Array) -> float:
    """Return the infinity norm; 0 for an empty array."""
    return float(np.maximum.reduce(np.abs(values), axis=None, initial=0.0))


def dot(left: Array, right: Array) -> Array:
    """Return the inner products along the last axis."""
    return np.asarray(np.vecdot(left, right))


def selector(indices: Indices) -> Indices | slice:
    """Return ascending indices as a slice if they are consecutive, because a slice selects without copying."""
    is_consecutive = len(indices) and indices[-1] - indices[0] == len(indices) - 1
    return slice(int(indices[0]), int(indices[-1]) + 1) if is_consecutive else indices


def in_batches(function: Callable[[Array], Array], rows: Array) -> Array:
    """Return `function(rows)` with small temporaries. It must map each row to a row of the same length."""
    if rows.size <= BATCH:
        return function(rows)
    result, count = np.empty(rows.shape), max(1, BATCH // rows.shape[1])
    for first in range(0, len(rows), count):
        result[first : first + count] = function(rows[first : first + count])
    return result
