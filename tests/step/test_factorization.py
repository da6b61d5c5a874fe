"""Each way of solving a step, against the equations that it is meant to solve."""

import numpy as np
import pytest

import ipm
from ipm.cones import Orthant, SecondOrder
from ipm.models.generators import random_problem
from ipm.problems._sparsity import terms_of
from ipm.step.factorization import Factorization

from support import CONES, clarabel_optimum


def sparse_matrix(rows, columns, seed):
    rng = np.random.default_rng(seed)
    return rng.standard_normal((rows, columns)) * (rng.random((rows, columns)) < 0.03)


@pytest.mark.parametrize(("closeness", "solves", "takes_qr"), [(1, 1, False), (1e-4, 2, False), (1e-7, 2, True)])
def test_only_an_ill_conditioned_step_is_refined_and_each_loses_no_more_than_qr_would(closeness, solves, takes_qr):
    """Two rows are that close to each other. The right-hand sides are made from a known direction."""
    rng, cone = np.random.default_rng(1), Orthant(9)
    A, (x, s), (dx, ds), dy = (
        rng.standard_normal((4, 9)),
        1 + rng.random((2, 9)),
        rng.standard_normal((2, 9)),
        np.ones(4),
    )
    A[3] = A[2] + closeness * A[3]
    factors = Factorization(A, np.arange(4), cone.scaling(x, s), np.ones(9))
    found = factors.solve(A @ dx, dy @ A + ds, (s * dx + x * ds) / np.sqrt(x * s))
    assert (factors.solves, factors.qr is not None) == (solves, takes_qr)
    assert np.r_[found.x, found.s] == pytest.approx(np.r_[dx, ds], abs=1e-13 / closeness)


@pytest.mark.parametrize("start", ["infeasible", "embedding"])
@pytest.mark.parametrize("cone", CONES)
def test_rounding_errors_in_the_equations_do_not_grow_as_mu_falls(cone, start):
    for seed in range(3):
        trace = ipm.solve(random_problem(CONES[cone], 3, seed), start=start, tolerance=1e-15, max_iterations=40)
        assert min(max(it.gap, *it.residuals) for it in trace.iterates) < 1e-10
        assert start == "embedding" or min(max(it.residuals) for it in trace.iterates if it.mu < 1e-11) < 1e-13


@pytest.mark.parametrize("seed", range(3))
def test_the_listed_terms_add_up_to_the_normal_matrix(seed):
    B = sparse_matrix(80, 150, seed)
    B[:, 7], B[5] = 1.0, 0.0  # a full column and an empty row
    assert terms_of(B != 0).normal_matrix(B) == pytest.approx(np.tril(B @ B.T), abs=1e-12)
    assert terms_of(np.ones(B.shape, bool)) is None


@pytest.mark.parametrize("start", ["infeasible", "embedding"])
def test_a_sparse_lp_with_a_repeated_row_takes_the_steps_of_the_dense_product(start, monkeypatch):
    A = np.c_[sparse_matrix(80, 60, 0), np.eye(80)]
    A = np.vstack([A[3], A])
    sparse, dense = (ipm.Problem.lp(np.arange(1, 141) / 70, A, A.sum(axis=1)) for _ in range(2))
    quick = ipm.solve(sparse, start=start)
    assert quick.status == "optimal" and sparse._terms
    monkeypatch.setattr("ipm.problems.problem.terms_of", lambda _: None)
    slow = ipm.solve(dense, start=start)
    assert [it.mu for it in quick.iterates] == pytest.approx([it.mu for it in slow.iterates], rel=1e-5)


def test_flat_second_order_cones_mix_their_columns_and_so_get_the_dense_product():
    cone, A = SecondOrder(2, count=70), np.c_[sparse_matrix(80, 60, 0), np.eye(80)]
    problem = ipm.Problem.conic(cone.identity, A, A @ cone.identity, cone)
    trace = ipm.solve(problem)
    assert cone.is_polyhedral and trace.status == "optimal"
    assert trace.objective == pytest.approx(clarabel_optimum(problem), rel=1e-6)
