"""Forms the matrix of the normal equations quickly for a large LP in which most coefficients are zero.

Scaling an LP keeps the zeros of A in B. And B B' is the sum of each column times its own transpose, so only two
nonzeros of the same column make a term.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, Indices

FEWEST_ROWS = 70  # below this the dense product takes no longer than listing the terms
TERM_COST = 200  # of a listed term, in the multiplications that a dense product does in the same time


@dataclass(frozen=True, eq=False)
class Terms:
    """Term k is the product of the nonzeros `first[k]` and `second[k]`, and adds to the entry `places[k]` of B B'."""

    nonzeros: tuple[Indices, Indices]
    first: Indices
    second: Indices
    places: Indices

    def normal_matrix(self, B: Array) -> Array:
        """Return the lower triangle of B B', laid out for LAPACK."""
        values = B[self.nonzeros]
        sums = np.bincount(self.places, values.take(self.first) * values.take(self.second), len(B) ** 2)
        return np.asarray(sums, float).reshape(len(B), len(B)).T


def terms_of(is_nonzero: NDArray[np.bool_]) -> Terms | None:
    """List the terms for a matrix with these nonzeros, or return None where the dense product is as quick."""
    count, per_column = len(is_nonzero), is_nonzero.sum(axis=0)
    total = int(per_column @ (per_column + 1)) // 2
    if count < FEWEST_ROWS or total > is_nonzero.size * min(1, count / TERM_COST):
        return None
    columns, rows = np.nonzero(is_nonzero.T)
    partners = _counting_up(per_column) + 1  # a nonzero makes a term with itself, and with each one above it
    first = np.repeat(np.arange(len(rows)), partners)
    second = first - _counting_up(partners)
    return Terms((rows, columns), first, second, rows[second] * count + rows[first])


def _counting_up(lengths: Indices) -> Indices:
    """Return 0, 1, ..., length - 1 for one length after the other."""
    return np.asarray(np.arange(lengths.sum()) - np.repeat(lengths.cumsum() - lengths, lengths))
