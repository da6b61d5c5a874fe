"""Runs against other solvers, against each other, and against the rules that define them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ipm
from ipm.cones import Orthant, SecondOrder, Semidefinite
from ipm.guarantees import observed_order
from ipm.models.generators import random_problem

from support import ANY_CONE, CONES, clarabel_optimum, problem_and_point, real_form


@pytest.mark.parametrize(
    ("method", "cone"), [(m, cone) for m in ipm.METHODS for cone in CONES if m in ANY_CONE or CONES[cone].is_polyhedral]
)
@pytest.mark.parametrize("seeds", [range(1), pytest.param(range(1, 4), marks=pytest.mark.exhaustive)], ids=str)
def test_optimum_matches_clarabel_and_iterates_stay_in_the_neighborhood(method, cone, seeds):
    for seed in seeds:
        problem = random_problem(CONES[cone], 3, seed)
        trace = ipm.solve(problem, method)
        assert trace.status == "optimal"
        assert trace.objective == pytest.approx(clarabel_optimum(problem), rel=1e-6, abs=1e-6)
        if region := trace.options.neighborhood:
            assert max(region.measure(it.eigenvalues) for it in trace.iterates) <= region.beta + 1e-5


def assert_same_run(one, other):
    assert len(one.iterates) == len(other.iterates)
    for first, second in zip(one.iterates, other.iterates, strict=True):
        assert_allclose(first.eigenvalues, second.eigenvalues, rtol=1e-5)
        assert first.objective == pytest.approx(second.objective, abs=1e-7)


@pytest.mark.parametrize("method", ANY_CONE)
def test_a_diagonal_sdp_repeats_its_lp(method):
    lp = random_problem(Orthant(5), 2, 3)
    sdp = ipm.Problem.sdp(np.diag(lp.c), [np.diag(row) for row in lp.A], lp.b)
    assert_same_run(*(ipm.solve(problem, method, tolerance=1e-5) for problem in (lp, sdp)))


@pytest.mark.parametrize(
    ("method", "direction"), [(m, None) for m in ANY_CONE] + [("damped", d) for d in ipm.DIRECTIONS]
)
def test_a_second_order_cone_repeats_its_2x2_sdp(method, direction):
    cone = random_problem(SecondOrder(3), 1, 4)

    def matrix(x):
        return np.array([[x[0] + x[1], x[2]], [x[2], x[0] - x[1]]]) / np.sqrt(2)

    sdp = ipm.Problem.sdp(matrix(cone.c), [matrix(row) for row in cone.A], cone.b)
    start = "center" if ipm.METHODS[method].is_one_sided else "embedding"
    assert_same_run(*(ipm.solve(problem, method, direction, start, 1e-4) for problem in (cone, sdp)))


def test_a_hermitian_problem_has_the_optimum_of_its_real_form():
    hermitian = random_problem(Semidefinite(3, hermitian=True), 4, 0)
    C, *A = (hermitian.unpack(vector)[0] for vector in (hermitian.c, *hermitian.A))
    real = ipm.Problem.sdp(real_form(C) / 2, [real_form(matrix) / 2 for matrix in A], hermitian.b)
    assert ipm.solve(ipm.Problem.sdp(C, A, hermitian.b)).objective == pytest.approx(ipm.solve(real).objective, abs=1e-6)


def test_superlinear_has_an_order_above_one_and_the_short_step_has_not():
    assert 1.3 < observed_order(ipm.solve(ipm.example("textbook"), "superlinear")) < 2
    assert observed_order(ipm.solve(ipm.example("textbook"), "short-step")) == pytest.approx(1, abs=1e-4)


def test_a_full_step_that_leaves_the_cone_is_explained():
    trace = ipm.solve(ipm.example("textbook"), "short-step", sigma=0.01)
    assert trace.status == "stalled" and "would leave the cone" in trace.message


def test_a_given_point_outside_the_neighborhood_is_centred_first():
    problem, point = problem_and_point(CONES["semidefinite"], 0)
    trace = ipm.solve(problem, "short-step", start=point)
    assert_allclose(trace.iterates[0].x, point.x)
    assert trace.iterates[0].measures["frobenius"] > 0.5
    assert trace.steps[0].kind == "centering" and trace.status == "optimal"
    assert next(step for step in trace.steps if step.kind == "short").start.measures["frobenius"] <= 0.5


def test_steps_by_hand_come_first():
    trace = ipm.solve(ipm.example("textbook"), "long-step", moves=[(0.2, 0.5), (1, 1)])
    assert [step.kind for step in trace.steps[:3]] == ["by-hand", "by-hand", "long"]
    assert trace.iterates[2].mu == pytest.approx(1 - 0.5 + 0.2 * 0.5)


def test_a_watcher_can_end_the_run():
    trace = ipm.solve(ipm.example("textbook"), "short-step", watch=lambda k, _: k == 4)
    assert (trace.status, len(trace.steps)) == ("limit", 4)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"method": "longstep"}, "Did you mean long-step"),
        ({"method": "mehrotra", "direction": "primal"}, "needs sigma > 0"),
        ({"method": "damped", "direction": "dual", "sigma": 0}, "needs sigma > 0"),
        ({"method": "central-region", "direction": "hkm"}, "own direction"),
        ({"method": "short-step", "start": "infeasible"}, "feasible points only"),
        ({"method": "long-step", "beta": 1.5}, "beta is 1.5"),
        ({"method": "long-step", "sigma": float("nan")}, "sigma is nan"),
        ({"method": "barrier-update", "theta": 1}, "below 1"),
        ({"bta": 0.5}, "no parameter called 'bta'"),
        ({"tolerance": 0}, "tolerance is 0"),
        ({"max_iterations": 10**6}, "up to 10,000"),
        ({"start": [1, 2]}, "no start called"),
    ],
)
def test_bad_options_are_explained(arguments, complaint):
    with pytest.raises(ipm.InputError, match=complaint):
        ipm.solve(ipm.example("textbook"), **arguments)


@pytest.mark.parametrize(
    ("build", "complaint"),
    [
        (lambda: ipm.Problem.lp([1, 2], [[1, 1, 1]], [1]), r"A has shape \(1, 3\)"),
        (lambda: ipm.Problem.conic([], [], [], Semidefinite(10**9)), "too large"),
        (lambda: ipm.Problem.lp([1, np.nan], [[1, 1]], [1]), r"c\[1\] is nan"),
        (lambda: ipm.Problem.lp([1, "a"], [[1, 1]], [1]), "c is not a rectangular array"),
        (lambda: ipm.Problem.sdp(np.eye(2), [[[0, 1], [0, 0]]], [1]), r"A\[0\] is not symmetric"),
        (lambda: ipm.solve(p := ipm.Problem.lp([1], [], []), start=p.point([0], [], [1])), "strictly inside"),
        (lambda: ipm.central_point(ipm.example("no-interior"), 1), "no point satisfies all the inequalities strictly"),
        (lambda: ipm.central_point(ipm.example("unbounded"), 1), "dual has no strictly feasible point"),
        (lambda: ipm.central_point(ipm.example("textbook"), -1), "mu is -1"),
    ],
)
def test_bad_data_is_explained(build, complaint):
    with pytest.raises(ipm.InputError, match=complaint):
        build()
