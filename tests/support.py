"""Independent truth that several test files share."""

import json
from pathlib import Path

import clarabel
import numpy as np
import scipy.sparse

import ipm
from ipm.cones import Orthant, SecondOrder, Semidefinite, product_of
from ipm.models.generators import random_interior, random_problem

ROOT = Path(__file__).parent.parent
REFERENCE = json.loads((ROOT / "tests" / "reference.json").read_text())

CONES = {
    "orthant": Orthant(6),
    "second-order": SecondOrder(5),
    "second-order-2": SecondOrder(2, count=2),
    "semidefinite": Semidefinite(4),
    "hermitian": Semidefinite(3, hermitian=True),
    "stack": Semidefinite(2, count=3),
    "product": product_of(
        [
            Semidefinite(2),
            Orthant(2),
            SecondOrder(3),
            Semidefinite(2, True),
            Orthant(1),
            Semidefinite(2),
            SecondOrder(4),
        ]
    ),
}

ILL_POSED_SLOPES = {
    "sturm-4.1": (2 / 3, 1 / 3),
    "sturm-4.2": (1 / 2, 1 / 2),
    "sturm-4.3": (1 / 3, 2 / 3),
    "sturm-4.4": (1 / 2, 1 / 2),
    "sturm-4.5": (1 / 4, 3 / 4),
    "sturm-4.6": (1 / 4, 3 / 4),
    "sturm-2.4": (1 / 2, 1 / 2),
}


ANY_CONE = [name for name, entry in ipm.METHODS.items() if not entry.needs_lp]


def problem_and_point(cone, seed, rows=3):
    """A random problem with a strictly feasible pair that is well off the path."""
    problem = random_problem(cone, rows, seed)
    rng = np.random.default_rng(seed)
    rng.standard_normal((rows, cone.dimension))
    point = problem.point(random_interior(cone, rng), rng.standard_normal(rows), random_interior(cone, rng))
    assert max(np.abs(part).max() for part in problem.residuals(point)) < 1e-12
    return problem, point


def gu_toh(X, S):
    """GT's w and P, by ascending v, from the eigenvectors of XS: row i of P is as long as column i of its inverse."""
    values, vectors = np.linalg.eig(X @ S)
    columns = vectors[:, np.argsort(values.real)]
    rows = np.linalg.inv(columns)
    P = np.sqrt(np.linalg.norm(columns, axis=0) / np.linalg.norm(rows, axis=1))[:, None] * rows
    return np.diag(P @ X @ P.conj().T).real / np.sqrt(np.sort(values.real)), P


def real_form(matrix):
    return np.block([[matrix.real, -matrix.imag], [matrix.imag, matrix.real]])


def clarabel_optimum(problem):
    """The optimum of the standard form, from Clarabel on (D). Hermitian blocks go in as their real form."""
    columns = [problem.unpack(vector) for vector in (problem.c, *problem.A)]
    rows, cones = [], []
    for block, parts in zip(problem.cone.blocks, zip(*columns, strict=True), strict=True):
        if isinstance(block, Semidefinite):
            matrices = np.array([real_form(part) if block.hermitian else part for part in parts])
            j, i = np.tril_indices(matrices.shape[1])
            rows.append((matrices[:, i, j] * np.where(i == j, 1, np.sqrt(2))).T)
            cones.append(clarabel.PSDTriangleConeT(matrices.shape[1]))
        else:
            rows.append(np.array(parts).T)
            kind = clarabel.NonnegativeConeT if isinstance(block, Orthant) else clarabel.SecondOrderConeT
            cones.append(kind(block.dimension))
    data, settings, count = np.vstack(rows), clarabel.DefaultSettings(), len(problem.b)
    settings.verbose, settings.chordal_decomposition_enable = False, False
    sparse = scipy.sparse.csc_matrix
    solution = clarabel.DefaultSolver(
        sparse((count, count)), -problem.b, sparse(data[:, 1:]), data[:, 0], cones, settings
    ).solve()
    assert str(solution.status) in ("Solved", "AlmostSolved")
    return -solution.obj_val
