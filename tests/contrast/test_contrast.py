"""Simplex, the ellipsoid method and PDHG, against SciPy, exact enumeration and their own theorems."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linprog

import ipm
from ipm.contrast import ellipsoid, ellipsoids, pdhg, simplex

import blackboard
from truth import least_slack, linear_rows

METHODS = (simplex, ellipsoid, pdhg)
SENTENCES = {"primal_infeasible": "No point is feasible", "dual_infeasible": "objective is unbounded"}


def klee_minty(n):
    """In the form of Chvátal, "Linear Programming", chapter 4."""
    rows = [[2 * 10 ** (i - j) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    walls = [*zip(rows, [100**i for i in range(n)], strict=True), *((row, 0) for row in (-np.eye(n)).tolist())]
    constraints = tuple(ipm.Constraint.linear("", np.array(a, float), "<=", b) for a, b in walls)
    return ipm.standard_form(ipm.Model(tuple("abcdefg"[:n]), 10.0 ** np.arange(n)[::-1], constraints, maximize=True))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(6))
def test_the_last_point_is_scipys_optimum(method, seed):
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(3, 6))
    b, c = A @ rng.random(6), rng.normal(size=3) @ A + rng.random(6)
    assert_allclose(method(ipm.Problem.lp(c, A, b))[-1], linprog(c, A_eq=A, b_eq=b).x, atol=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", [blackboard.plain, blackboard.degenerate, blackboard.infeasible, blackboard.unbounded])
@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 400), marks=pytest.mark.exhaustive)], ids=str)
def test_blackboard_lps_agree_with_exact_vertex_enumeration(method, kind, seeds):
    for seed in seeds:
        cost, rows = kind(np.random.default_rng(seed))
        problem, (status, value) = (
            ipm.standard_form(blackboard.model_of(cost, rows)),
            blackboard.exact_answer(cost, rows),
        )
        if status == "optimal":
            z = method(problem)[-1]
            assert z @ cost == pytest.approx(value, rel=1e-5, abs=1e-5) and least_slack(problem, z) > -1e-5, seed
        else:
            with pytest.raises(ipm.InputError, match=SENTENCES[status]):
                method(problem)


@pytest.mark.parametrize("kind", [blackboard.harmless_bounds, blackboard.huge_bounds_without_optimum, blackboard.big_m])
def test_numbers_of_very_different_sizes_never_give_a_wrong_answer(kind):
    answered = 0
    for seed in range(20):
        cost, rows = kind(np.random.default_rng(seed))
        status, value = blackboard.exact_answer(cost, rows)
        try:
            z = simplex(ipm.standard_form(blackboard.model_of(cost, rows)))[-1]
            assert z @ cost == pytest.approx(value, rel=1e-4, abs=1e-4), seed
            answered += 1
        except ipm.InputError as reason:
            assert SENTENCES.get(status, "differ too much in size") in str(reason), seed
    assert answered >= 5


@pytest.mark.parametrize(
    "problem", [ipm.example("klee-minty-2"), ipm.example("klee-minty-3"), *map(klee_minty, range(2, 8))]
)
def test_simplex_visits_every_vertex_of_a_klee_minty_cube(problem):
    points, (G, h) = simplex(problem), linear_rows(problem)
    n, is_tight = points.shape[1], np.abs(points @ G.T + h) <= 1e-12 * (np.abs(points) @ np.abs(G.T) + np.abs(h))
    assert len(points) == len(np.unique(is_tight, axis=0)) == 2**n
    assert np.all(is_tight.sum(axis=1) == n) and np.all((is_tight[1:] & is_tight[:-1]).sum(axis=1) == n - 1)
    assert np.all(np.diff(points @ problem.origin.model.objective) > 0)


def test_a_cube_with_too_many_vertices_gets_a_sentence(monkeypatch):
    monkeypatch.setattr("ipm.contrast._simplex.MOST_PIVOTS", 100)
    with pytest.raises(ipm.InputError, match="after 100 pivots"):
        simplex(klee_minty(7))


def test_simplex_leaves_the_cycle_of_chvatals_example():
    text = (
        "max 10a - 57b - 9c - 24d; a, b, c, d >= 0; 0.5a - 5.5b - 2.5c + 9d <= 0; 0.5a - 1.5b - 0.5c + d <= 0; a <= 1"
    )
    points = simplex(ipm.parse(text))
    assert not points[:7].any()  # Dantzig's rule is back at its first basis after six pivots
    assert_allclose(points[-1], [1, 0, 1, 0], atol=1e-12)


def test_the_first_phase_is_left_out_unless_it_is_asked_for():
    problem = ipm.example("diet")
    whole, walk = simplex(problem, with_phase_one=True), simplex(problem)
    assert whole[0].tolist() == [0, 0] and whole[-len(walk) :].tolist() == walk.tolist()
    assert [least_slack(problem, z) > -1e-9 for z in whole] == [k >= len(whole) - len(walk) for k in range(len(whole))]


@pytest.mark.parametrize("name", ["production", "polytope", "diet"])
def test_each_ellipsoid_holds_the_optimum_and_loses_the_volume_that_theory_says(name):
    problem = ipm.example(name)
    (centers, shapes), best = ellipsoids(problem, 1e-4), simplex(problem)[-1]
    d, inside = len(best), np.einsum("ki,kij->kj", best - centers, np.linalg.inv(shapes))
    assert centers.tolist() == ellipsoid(problem, 1e-4).tolist()
    assert np.linalg.norm(inside[:30], axis=1).max() <= 1
    volumes = np.linalg.det(shapes)
    assert_allclose(volumes[1:] / volumes[:-1], d / (d + 1) * (d * d / (d * d - 1)) ** ((d - 1) / 2))


def test_pdhg_takes_the_steps_of_its_definition():
    # min x with x >= 1: G = 1, h = -1, and both step lengths are 0.9
    x, y, expected = 0.0, 0.0, [0.0]
    for _ in range(20):
        before, x = x, x - 0.9 * (1 - y)
        y = max(0, y - 0.9 * (2 * x - before - 1))
        expected.append(x)
    assert_allclose(pdhg(ipm.parse("min x; x >= 1"), 1e-16, 20)[:, 0], expected)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("min x + y; x = 1; y = 2", 3),
        ("min x + y; x + y >= 2", 2),
        ("min 0x + 0y; 0 <= x <= 1; 0 <= y <= 1", 0),
        ("min y - 0.5x; norm(x - 1) <= y", -0.5),
        ("min x + 2y; x + y <= 1; x + y >= 1; x, y >= 0", 1),
        ("max x + y; 1000 <= x <= 1001; -3 <= y <= -2", 999),
    ],
)
def test_awkward_shapes(method, text, value):
    problem = ipm.parse(text)
    assert method(problem)[-1] @ problem.origin.model.objective == pytest.approx(value, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("min x; norm(x, y) <= 1", "linear programs only"),
        ("min x + y; x = 1; x = 2; y >= 0", "No point is feasible"),
        ("min x", "unbounded"),
        ("min x + y; x >= 0", "unbounded"),
        ("min y; x >= 1; x <= 0", "No point is feasible"),
    ],
)
def test_a_problem_without_a_race_gets_a_sentence(method, text, sentence):
    with pytest.raises(ipm.InputError, match=sentence):
        method(ipm.parse(text))


@pytest.mark.parametrize("method", [ellipsoid, pdhg])
def test_the_limits_are_kept_and_checked(method):
    assert len(method(ipm.example("bend"), max_steps=5)) == 6
    with pytest.raises(ipm.InputError, match="max_steps is -1"):
        method(ipm.example("bend"), max_steps=-1)
