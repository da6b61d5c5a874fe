"""The natural size of each entry of x and s.

Rescaling rows and columns leaves Newton's method as it is; all it changes is which point is called e. So the data
stay as they are, and the units only choose starting points and give meaning to "a small residual".
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

from ..arrays import Array, Indices, largest
from ..cones import Cone

WELL_SCALED = 100.0  # data within this factor of 1 need no units
RIDGE = 1e-6  # raising all of r and lowering all of h changes nothing, so the least squares need a tie-break


@dataclass(frozen=True, eq=False)
class Units:
    """Entry by entry, x * s is the same, so (x * e, s * e) is perfectly centred."""

    x: Array
    s: Array

    @property
    def are_plain(self) -> bool:
        return bool(np.all(self.x == 1) and np.all(self.s == 1))


def natural_units(c: Array, A: Array, b: Array, cone: Cone, always: bool = False) -> Units:
    """Bring the entries of [A b; c 0] as close to 1 as possible, in the least squares of their logarithms.

    This is the scaling of Curtis and Reid, "On the automatic scaling of matrices for Gaussian elimination".
    """
    data = np.abs(np.vstack([np.column_stack([A, b]), np.append(c, 0.0)]))
    sizes = np.r_[data.max(axis=0), data.max(axis=1), b, c]
    if not always and np.all(np.abs(np.log(np.abs(sizes[sizes != 0]))) <= np.log(WELL_SCALED)):
        return Units(np.ones(cone.dimension), np.ones(cone.dimension))
    i, j = (np.r_[index, cone.rank] for index in cone.unit_pairs)
    log_row, log_half = _balance(data, i, j, cone.rank + 1)
    row, column = np.exp(log_row), np.exp(log_half[i] + log_half[j])
    primal, dual = largest(row[:-1] * b) or 1 / column[-1], largest(column[:-1] * c) or 1 / row[-1]
    return Units(primal * column[:-1], dual / column[:-1])


def _balance(data: Array, i: Indices, j: Indices, count: int) -> tuple[Array, Array]:
    """Return r and h that minimise the sum of (log data[k, l] + r[k] + h[i[l]] + h[j[l]])^2 over the nonzeros.

    h is eliminated from the normal equations first, so that nothing larger than the data is ever stored.
    """
    # An entry that is negligible both in its row and in its column is likely rounding error, and gets no vote.
    votes = data > 1e-14 * np.minimum(data.max(axis=1, keepdims=True), data.max(axis=0))
    logs, per_column = np.log(data, out=np.zeros_like(data), where=votes), votes.sum(axis=0)
    columns = np.vstack([votes, logs.sum(axis=0)]).T
    if np.array_equal(i, np.arange(len(i))) and np.array_equal(i, j):  # as in an LP, each column has an h of its own
        coupling = 2 * columns
        h_per_r = -coupling / (4 * per_column + RIDGE)[:, None]  # h = h_per_r @ (r, 1)
    else:
        coupling, h_per_r = _eliminate_shared(columns, per_column, i, j, count)
    reduced = coupling[:, :-1].T @ h_per_r
    r = np.linalg.solve(np.diag(votes.sum(axis=1) + RIDGE) + reduced[:, :-1], -logs.sum(axis=1) - reduced[:, -1])
    return r, h_per_r @ np.append(r, 1.0)


def _eliminate_shared(columns: Array, votes: Array, i: Indices, j: Indices, count: int) -> tuple[Array, Array]:
    """Return the same two matrices where the columns of a block share their h, which couples its equations."""
    halves = scipy.sparse.csc_array((np.ones(2 * len(i)), np.column_stack([i, j]).ravel(), 2 * np.arange(len(i) + 1)))
    own, coupling = np.arange(count), np.asarray(halves @ columns)
    places = np.concatenate([i, i, j, j, own]), np.concatenate([i, j, i, j, own])
    normal_h = scipy.sparse.csc_array((np.append(np.tile(votes, 4), np.full(count, RIDGE)), places))
    return coupling, -scipy.sparse.linalg.splu(normal_h).solve(coupling)
