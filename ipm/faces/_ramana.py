"""Ramana's dual (Sturm, section 2.7), which attains the value of (P) without knowing the minimal face.

    max b'y   with   C - A'y - Z_k semidefinite,   and for i = 1, ..., k, with Z_0 = 0 and Z_i = W_i + W_i':
    b'u_i = 0,   [[A'u_i - Z_(i-1), W_i], [W_i', I]] semidefinite

It need not have an interior, so a solver is of little use on it. A point can be checked, though.
"""

import numpy as np
import scipy.linalg
from numpy.typing import ArrayLike

from ..cones import Orthant, Semidefinite
from ..errors import InputError
from ..formats._any_problem import AnyProblem, as_problem
from ..problems.checks import checked_array
from ..problems.problem import Problem
from ._exact import Exact, exact, semidefinite_rank
from ._reduction import why_too_large


def check_ramana(problem: AnyProblem, y: ArrayLike, u: ArrayLike, W: ArrayLike) -> float:
    """Return b'y, a lower bound on the value of the standard form, if (y, u, W) is feasible for Ramana's dual.

    `u` and `W` list u_i and W_i for each level. Otherwise it raises `InputError`, naming the condition that fails. The
    check is exact, because here a violation of 1e-10 can be worth a whole duality gap.
    """
    if reason := why_too_large(problem := as_problem(problem)):
        raise InputError(reason)
    (C, *rows), b, order = _matrices(problem), exact(problem.b), problem.cone.rank
    A, y = np.array(rows, object).reshape(len(b), order, order), exact(checked_array("y", y, (len(b),)))
    levels = checked_array("u", u, (None, len(b)))
    squares, Z = exact(checked_array("W", W, (len(levels), order, order))), np.zeros((order, order), object)
    for i, (u_i, W_i) in enumerate(zip(exact(levels), squares, strict=True)):
        if b @ u_i != 0:
            raise InputError(f"b'u[{i}] is {float(b @ u_i):g}, but it must be 0.")
        _require_semidefinite(np.tensordot(u_i, A, 1) - Z - W_i @ W_i.T, f"The block matrix of u[{i}] and W[{i}]")
        Z = W_i + W_i.T
    _require_semidefinite(C - np.tensordot(y, A, 1) - Z, "C - A'y - Z")
    return float(b @ y)


def _matrices(problem: Problem) -> list[Exact]:
    """Return C and the rows of A as block-diagonal matrices."""
    if not all(isinstance(b, Orthant) or b == Semidefinite(b.rank) for b in problem.cone.blocks):
        raise InputError("Ramana's dual is checked for linear inequalities and real matrices only.")
    rows = (problem.unpack(row) for row in (problem.c, *problem.A))
    return [exact(scipy.linalg.block_diag(*(np.diag(b) if b.ndim == 1 else b for b in blocks))) for blocks in rows]


def _require_semidefinite(matrix: Exact, name: str) -> None:
    if semidefinite_rank(matrix) is None:
        raise InputError(f"{name} is not semidefinite, so the point is not feasible for Ramana's dual.")
