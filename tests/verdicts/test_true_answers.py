"""An LP's answer is right or is not given, however wide its numbers range."""

import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import ipm
from ipm import storage
from ipm.path import why_no_path
from ipm.verdicts._as_written import error_as_written
from ipm.verdicts.certificates import certificate_from_x

from blackboard import KINDS, exact_answer, harmless_bounds, huge_bounds_without_optimum, model_of

METHODS = ("mehrotra", "predictor-corrector")
BOXED = "min u + 3v; u + v >= 2; u - v <= 6; -{0} <= u, v <= {0}"


def is_right(trace, status, optimum):
    return trace.status == status and (optimum is None or abs(trace.objective - optimum) <= 1e-6 * max(1, abs(optimum)))


def test_the_referee_on_answers_known_by_hand():
    assert exact_answer([1, 3], [([-1, -1], -2), ([1, -1], 6)]) == ("optimal", -2)
    assert exact_answer([-1, 0, 0], [([3, 0, 0], 1)]) == ("optimal", Fraction(-1, 3))
    assert exact_answer([1, 3], [([-1, -1], -2)]) == ("dual_infeasible", None)
    assert exact_answer([1, 3], [([-1, -1], -2), ([1, 1], 1)]) == ("primal_infeasible", None)


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
@pytest.mark.parametrize("seeds", [range(50), pytest.param(range(50, 1000), marks=pytest.mark.exhaustive)], ids=str)
def test_blackboard_lps_agree_with_exact_vertex_enumeration(kind, seeds):
    given_up = dict.fromkeys(METHODS, 0)
    for seed in seeds:
        cost, rows = kind(np.random.default_rng(seed))
        truth, problem = exact_answer(cost, rows), ipm.standard_form(model_of(cost, rows))
        for method in METHODS:
            trace = ipm.solve(problem, method)
            given_up[method] += trace.status == "stalled"
            assert trace.status == "stalled" or is_right(trace, *truth), (seed, method, truth, trace)
    assert max(given_up.values()) <= 0.02 * len(seeds), given_up


@pytest.mark.parametrize("kind", [harmless_bounds, huge_bounds_without_optimum], ids=lambda kind: kind.__name__)
def test_no_other_form_of_huge_bounds_gets_a_wrong_answer(kind):
    """As (D), and as the caller's own standard form, where variables are split and nothing can be left out."""
    for seed in range(16):
        cost, rows = kind(np.random.default_rng(seed))
        A, c = np.array([a for a, _ in rows]), np.array(cost)
        split = ipm.Problem.lp(np.r_[c, -c, 0 * A[:, 0]], np.c_[A, -A, np.eye(len(A))], [1.0 * b for _, b in rows])
        assert is_right(ipm.solve(ipm.standard_form(model_of(cost, rows), as_dual=True)), *exact_answer(cost, rows))
        trace = ipm.solve(split)
        assert trace.status == "stalled" or is_right(trace, *exact_answer(cost, rows)), seed


@pytest.mark.parametrize("method", [*METHODS, "long-step"])
@pytest.mark.parametrize("size", ["1e6", "1e9", "2147483647", "1e12", "1e15", "1e20", "1e29"])
def test_harmless_bounds_change_nothing(size, method):
    trace = ipm.solve(ipm.parse(BOXED.format(size)), method)
    assert is_right(trace, "optimal", -2)
    assert trace.variables == pytest.approx({"u": 4, "v": -2}, abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("text", "status", "optimum"),
    [
        ("min x + y; x + y >= 2; x, y >= -1e20", "optimal", 2),
        ("max x + y; x + y >= 2; -1e12 <= x, y <= 1e12", "optimal", 2e12),
        ("min 1e-9 u + v; v >= 1; -1e12 <= u <= 1e12", "optimal", -999),
        ("max x; x + 1e12 d <= 1e12 + 5; d = 1; x >= 0", "optimal", 5),
        ("max 2x + y; 1e-13 x + 1e-13 y <= 2e-12; 0 <= x <= 10; 0 <= y <= 50", "optimal", 30),
        ("min x + y; [[x, 1], [1, y]] >> 0; -1e12 <= x, y <= 1e12", "optimal", 2),
        ("min x + y; norm(x, y) <= 1; -1e20 <= x, y <= 1e20", "optimal", -np.sqrt(2)),
        ("max u; u + v <= 1; u + v >= 2; u <= 1e17", "primal_infeasible", None),
        ("min u; u + v <= 1; u + v >= 2; u >= 1e17", "primal_infeasible", None),
        ("max u; u - v <= 1; v >= -1e15", "dual_infeasible", None),
    ],
)
def test_wide_ranges(text, status, optimum, method):
    assert is_right(trace := ipm.solve(ipm.parse(text), method), status, optimum), trace


def test_a_run_that_leaves_limits_out_names_them_and_is_stored_whole():
    trace = ipm.solve(ipm.parse("min x + y; x + y >= 2; x, y >= -1e20"))
    assert any("x ≥ -1e20; y ≥ -1e20" in notice for notice in trace.notices)
    assert len(trace.problem.origin.model.constraints) == 3
    assert ipm.loads(ipm.dumps(trace)).variables == trace.variables


def test_a_far_limit_hides_no_central_path():
    problem = ipm.parse("max x + 2y; x + y <= 1; x, y >= 0; x <= 1e15")
    assert why_no_path(problem) == ""
    near, far = (ipm.central_point(each, 0.1) for each in (ipm.parse("max x + 2y; x + y <= 1; x, y >= 0"), problem))
    assert far.x[:3] == pytest.approx(near.x)


def test_a_small_difference_survives_the_elimination_and_a_rounding_error_does_not():
    assert np.abs(ipm.parse("min u; 1e15 <= u <= 1e15 + 4").b).tolist() == [4]
    dependent = ipm.parse("min x; 0.1x + 0.7y = 0.3; 0.3x + 2.1y = 0.9; x - y >= 0")
    assert not dependent.A.any() and not dependent.b.any()


@pytest.mark.parametrize("as_dual", [False, True])
@pytest.mark.parametrize(("objective", "wood"), [("3x + 5y", 17), ("5x + y", 18)])
def test_a_faulty_conversion_is_never_called_optimal(objective, wood, as_dual):
    """Each fault leaves the answer feasible, so only the bound from the user's own rows can show it."""
    model = ipm.parse("max 3x + 5y; 3x + 2y <= 18; 0 <= x <= 4; 0 <= y <= 6").origin.model
    text = f"max {objective}; 3x + 2y <= {wood}; 0 <= x <= 4; 0 <= y <= 6"
    sound, faulty = ipm.standard_form(model, as_dual), ipm.standard_form(ipm.parse(text).origin.model, as_dual)
    assert is_right(ipm.solve(sound), "optimal", 36)
    trace = ipm.solve(replace(faulty, origin=sound.origin))
    assert trace.status == "stalled" and model.violation(np.array([*trace.variables.values()])) < 1e-6


def test_the_error_as_written_is_the_distance_to_the_dual_bound():
    problem = ipm.parse("max 3x + 5y + 4; 3x + 2y + w = 18; 0 <= x <= 4; 0 <= y <= 6; w >= 0")
    center = ipm.central_point(problem, 0.5)
    assert error_as_written(problem, center) == pytest.approx(5 * 0.5 / problem.objective_at(center))


def test_a_direction_that_meets_a_wall_far_away_is_no_ray():
    problem = ipm.Problem.lp([-1, 0, 0], [[1, -1, 0], [0, 1e-12, 1]], [0, 1])
    assert certificate_from_x(problem, np.array([1.0, 1.0, 1e-20])) is None
    assert is_right(ipm.solve(problem), "optimal", -1e12)


@pytest.mark.parametrize("method", [*METHODS, "damped"])
def test_a_run_stops_when_only_mu_still_falls(method):
    problem = ipm.parse(BOXED.format(10))
    trace = ipm.solve(replace(problem, c=problem.c[::-1].copy() + 1), method)
    assert trace.status == "stalled" and trace.iterates[-1].mu > 1e-30
    assert np.isfinite([[*it.measures.values()] for it in trace.iterates]).all()


def test_json_has_null_for_a_number_that_is_not_finite():
    record = {"measure": np.inf, "values": np.array([np.nan, 1.0]), "name": "NaN"}
    assert json.loads(storage.to_json(record)) == {"measure": None, "values": [None, 1.0], "name": "NaN"}
