"""The barrier method, affine scaling and potential reduction, against their definitions and independent values."""

from itertools import groupby

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ipm
from ipm import guarantees
from ipm.cones import Orthant
from ipm.models.generators import random_lp, random_problem

import truth
from support import CONES

TEXTBOOK = ipm.example("textbook")
OFF_CENTER = TEXTBOOK.point([0.5, 0.5, 2, 1, 1.5], [-1, -0.5, -1], [2.5, 2.5, 1, 0.5, 1])
VARIANTS = [
    ("primal-barrier", {}),
    ("primal-barrier", {"factor": 500}),
    ("affine-scaling", {}),
    ("affine-scaling", {"reach": "ellipsoid"}),
    ("potential-reduction", {}),
    ("potential-reduction", {"rule": "best"}),
]


def counts(trace):
    return [len(list(group)) for _, group in groupby(truth.targets(trace), lambda nu: f"{nu:.6e}")]


def test_the_barrier_method_on_the_textbook_example():
    trace = ipm.solve(TEXTBOOK, "primal-barrier", start=OFF_CENTER, mu0=1, tolerance=1e-6)
    assert_allclose(trace.steps[0].direction.x[:2], np.array([-5, 9]) / 66)
    assert counts(trace) == [3, 7, 6, 6, 6, 6, 6, 6]
    assert_allclose(trace.iterates[-1].eigenvalues, 1e-7, rtol=2e-5)


@pytest.mark.parametrize("seed", range(3))
def test_each_barrier_step_is_newtons_with_the_first_length_that_gains_enough(seed):
    problem = random_problem(Orthant(7), 3, seed)
    trace = ipm.solve(problem, "primal-barrier", factor=30, tolerance=1e-3)
    for step, nu in zip(trace.steps, truth.targets(trace), strict=True):
        x, a = step.start.x, 1 - step.start.x * truth.estimate(problem, step.start.x, nu) / nu
        assert_allclose(step.direction.x / x, a, atol=1e-7)

        def gains(t, x=x, a=a, nu=nu):
            return t * a.min() > -1 and np.log1p(t * a).sum() - t * problem.c @ (x * a) / nu >= 0.01 * t * a @ a

        if a @ a > 1e-7:
            assert step.length == next(t for t in 0.5 ** np.arange(40) if gains(t))
        s = truth.estimate(problem, step.end.x, nu)
        assert step.end.has_partner == (s.min() > 0)
        assert_allclose(step.end.eigenvalues, np.sort(step.end.x * s) if s.min() > 0 else np.nan, rtol=1e-6)
    assert {it.has_partner for it in trace.iterates} == {True, False} and min(s.length for s in trace.steps) < 1


@pytest.mark.parametrize("cone", CONES)
def test_on_every_cone_the_step_is_the_primal_direction(cone):
    problem = random_problem(CONES[cone], 3, 1)
    trace = ipm.solve(problem, "primal-barrier", tolerance=0.1)
    for step, nu in zip(trace.steps[:4], truth.targets(trace), strict=False):
        assert_allclose(step.direction.x, ipm.search_direction(problem, step.start.state, nu, "primal").x, atol=1e-7)


@pytest.mark.parametrize(("reach", "x"), [("ellipsoid", (0.162699, 0.185962)), ("boundary", (1 / 6, 0.189655))])
def test_affine_scaling_on_the_textbook_example(reach, x):
    trace = ipm.solve(TEXTBOOK, "affine-scaling", start=OFF_CENTER, reach=reach)
    assert_allclose(trace.iterates[1].x[:2], x, atol=1e-6)
    assert not trace.iterates[1].has_partner and np.isnan(list(trace.iterates[1].measures.values())).all()
    for step in trace.steps[:6]:
        scaled = step.start.x * truth.estimate(TEXTBOOK, step.start.x, 0)
        assert_allclose(step.direction.x / step.start.x, -scaled / np.linalg.norm(scaled), atol=1e-7)
        assert step.length == pytest.approx(
            1 if reach == "ellipsoid" else 2 / 3 * np.linalg.norm(scaled) / scaled.max()
        )


def test_potential_reduction_on_the_textbook_example():
    safe, best = (ipm.solve(TEXTBOOK, "potential-reduction", None, OFF_CENTER, 1e-6, rule=r) for r in ("safe", "best"))
    assert_allclose([truth.potential(it.x * it.s) for it in safe.iterates[:2]], [12.692736, 12.337504], atol=1e-6)
    assert_allclose([safe.steps[0].length, *safe.iterates[1].x[:2]], [0.242228, 0.477761, 0.523502], atol=1e-6)
    assert (len(safe.steps), len(best.steps)) == (82, 24)


@pytest.mark.parametrize(("method", "parameters"), VARIANTS, ids=str)
@pytest.mark.parametrize("cone", ["orthant", "second-order-2", "product"])
def test_the_guarantees_hold_and_the_trace_is_stored_whole(method, parameters, cone):
    problem = random_problem(CONES[cone], 3, 2)
    if ipm.METHODS[method].needs_lp and cone == "product":
        with pytest.raises(ipm.InputError, match="for linear programs only"):
            ipm.solve(problem, method)
        return
    trace = ipm.solve(problem, method, tolerance=1e-4, **parameters)
    claims = [guarantees.for_step(step) for step in trace.steps]
    assert all(each[0].applies for each in claims) and not any(c.is_broken for each in claims for c in each)
    whole = guarantees.for_run(trace)
    assert whole.applies == (method != "affine-scaling") and not whole.is_broken
    loaded = ipm.loads(ipm.dumps(trace))
    assert [it.has_partner for it in loaded.iterates] == [it.has_partner for it in trace.iterates]
    assert [step.boundary for step in loaded.steps] == [step.boundary for step in trace.steps]


def test_the_barrier_methods_bound_is_that_of_the_book_and_needs_a_start_on_the_path():
    trace = ipm.solve(TEXTBOOK, "primal-barrier", factor=2, tolerance=1e-2)
    each = 5 * (1 - np.log(2)) * (20 - 8 * 0.01) / (0.01 * 0.5 * 0.98**2) + np.log2(np.log2(1e10))
    assert guarantees.for_run(trace).bound == np.ceil(9 * each) and len(counts(trace)) == 9  # 5/2^9 < 0.01
    assert "does not begin on the" in guarantees.for_run(ipm.solve(TEXTBOOK, "primal-barrier", start=OFF_CENTER)).unmet


@pytest.mark.parametrize("method", ["primal-barrier", "affine-scaling"])
def test_the_users_side_moves_in_the_same_way_whether_it_is_p_or_d(method):
    forms = (ipm.standard_form(random_lp(3, 9, 0), as_dual) for as_dual in (False, True))
    runs = [[each.z for each in truth.iterates(ipm.solve(form, method, tolerance=1e-4))] for form in forms]
    assert_allclose(*runs, atol=1e-7)


@pytest.mark.parametrize(("method", "parameters"), VARIANTS[:4], ids=str)
@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("min x; x + y <= 1; x + y >= 2; x, y >= 0", "primal_infeasible"),
        ("max x; x - y <= 1; x, y >= 0", "dual_infeasible"),
        ("min x - 1; x + y <= 1; x + y >= 1; x, y >= 0", "optimal"),
        ("min -x - y; x + y = 1; x, y >= 0", "optimal"),
        ("min x; -1 <= x <= 1", "optimal"),
        ("min x - 1; x >= 0; y >= 0; y >= x", "optimal"),
    ],
)
def test_without_a_path_or_with_a_level_objective_the_verdict_is_true(method, parameters, text, status):
    trace = ipm.solve(ipm.parse(text), method, **parameters)
    assert (trace.status, trace.objective) == (status, pytest.approx(-1, abs=1e-6) if status == "optimal" else None)
    assert not trace.iterates[0].system.is_embedding


@pytest.mark.parametrize("method", ["primal-barrier", "affine-scaling"])
def test_only_x_must_be_feasible_at_the_start(method):
    x = OFF_CENTER.x
    assert ipm.solve(TEXTBOOK, method, start=TEXTBOOK.point(x, [0, 0, 0], 1 / x)).steps[0].is_one_sided
    trace = ipm.solve(TEXTBOOK, method, start=TEXTBOOK.point(2 * x, [0, 0, 0], 1 / x))
    assert (trace.steps[0].kind, trace.status) == ("centering", "optimal")
    for start in ("embedding", "infeasible"):
        with pytest.raises(ipm.InputError, match="needs a strictly feasible x"):
            ipm.solve(TEXTBOOK, method, start=start)
