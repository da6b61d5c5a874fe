"""Dependent equations. Newton's system leaves them out; if they disagree, they prove (P) infeasible."""

from dataclasses import dataclass

import numpy as np
import scipy.linalg

from ..arrays import Array, Indices

DEPENDENT = 1e-11  # the distance of a unit row from the span of the others
DISAGREE = 1e-9  # relative to the right-hand sides involved


@dataclass(frozen=True, eq=False)
class RowBasis:
    independent: Indices
    contradiction: Array | None  # y with A'y = 0 and b'y > 0


def row_basis(A: Array, b: Array, units: Array) -> RowBasis:
    used = A != 0
    has_own_column = used[:, used.sum(axis=0) == 1].any(axis=1)  # a slack of its own makes a row independent
    doubtful = np.flatnonzero(~has_own_column)
    if len(doubtful) == 0:
        return RowBasis(np.arange(len(b)), None)
    rows = A[doubtful] * units
    norms = np.linalg.norm(rows, axis=1)
    norms[norms == 0] = 1.0
    rows /= norms[:, None]
    # A Cholesky factor of the rows' inner products, with 1e-8 taken off, exists only if they are clearly independent.
    if not scipy.linalg.lapack.dpotrf(rows @ rows.T - 1e-8 * np.eye(len(rows)))[1]:
        return RowBasis(np.arange(len(b)), None)
    triangle, order = scipy.linalg.qr(rows.T, mode="r", pivoting=True)
    rank = int(np.sum(np.abs(np.diag(triangle)) > DEPENDENT))
    if rank == len(doubtful):
        return RowBasis(np.arange(len(b)), None)
    # Each row of `vanishing` combines one dependent row with the independent ones to give zero.
    weights = np.linalg.solve(triangle[:rank, :rank], triangle[:rank, rank:]).T
    vanishing = np.zeros((len(doubtful) - rank, len(b)))
    vanishing[:, doubtful[order]] = np.c_[-weights * (np.abs(weights) > 1e-13), np.eye(len(weights))] / norms[order]
    mismatch = vanishing @ b
    wrong = np.flatnonzero(np.abs(mismatch) > DISAGREE * (np.abs(vanishing) @ np.abs(b)))
    contradiction = vanishing[wrong[0]] / mismatch[wrong[0]] if len(wrong) else None
    return RowBasis(np.setdiff1d(np.arange(len(b)), doubtful[order[rank:]]), contradiction)
