"""No ray without a point, no certificate where none exists, and no estimate of a value that there is not."""

import re

import numpy as np
import pytest

import ipm
from ipm.app.terminal import report
from ipm.cones import Semidefinite
from ipm.models.generators import random_interior
from ipm.path import _has_path, why_no_path
from ipm.step.factorization import Factorization
from ipm.verdicts._review import _least_size

from scenes import numbers
from support import ANY_CONE, CONES

TWO_BLOCKS = "x22 = 0; u22 = 0; x12 = u11; u12 = 1; [[x11, x12], [x12, x22]] >> 0; [[u11, u12], [u12, u22]] >> 0"
WEAKLY_INFEASIBLE = {  # Sturm's Examples 2.3 and 2.6, with each sign of the cost
    "corner": "maximize 2w; [[w, 3], [3, 0]] >> 0",
    "second-order": "max t; norm(x, 1) <= x; t >= 0",
    **{f"2.3, c = {c}": f"min {c} x22; x11 = 0; x12 = 1; [[x11, x12], [x12, x22]] >> 0" for c in (-1, 0, 1)},
    **{f"2.6, c = {c}": f"min {c} u11; {TWO_BLOCKS}" for c in (-1, 0, 1)},
}


def assert_claims_nothing(trace):
    assert (trace.status, trace.certificate, trace.objective, trace.variables) == ("ill_posed", None, None, {})
    assert "no feasible point was found" in trace.message and not re.search("estimate|unbounded", trace.message)


@pytest.mark.parametrize("method", ANY_CONE)
@pytest.mark.parametrize("name", ["corner", "2.3, c = -1", "2.6, c = -1"])
def test_no_method_proves_anything_of_a_weakly_infeasible_problem(name, method):
    assert_claims_nothing(ipm.solve(ipm.parse(WEAKLY_INFEASIBLE[name]), method))


@pytest.mark.parametrize("start", ipm.STARTS)
@pytest.mark.parametrize("name", WEAKLY_INFEASIBLE)
def test_no_start_does_either(name, start):
    assert_claims_nothing(ipm.solve(ipm.parse(WEAKLY_INFEASIBLE[name]), start=start))


@pytest.mark.parametrize("seed", range(9))
def test_nor_does_another_basis(seed):
    def entry(i, j):
        return np.outer(T[i], T[j]) + np.outer(T[j], T[i])

    rng = np.random.default_rng(seed)
    T, R = (np.eye(4) + np.triu(rng.integers(-2, 3, (4, 4)), 1) for _ in range(2))
    A = np.tensordot(R, [entry(1, 1), entry(3, 3), entry(0, 1) - entry(2, 2), entry(2, 3)], 1)
    assert_claims_nothing(ipm.solve(ipm.Problem.sdp((seed % 3 - 1) * entry(2, 2), A, 2 * R[:, 3])))


@pytest.mark.parametrize("as_dual", [False, True])
def test_the_size_that_is_said_to_be_proved_is_true_of_a_feasible_problem(as_dual):
    """With 1e-6 in the corner, the points begin at w = 9e6. No iterate may claim more, and a late one comes close."""
    model = ipm.parse("min 0w; [[w, 3], [3, 1e-6]] >> 0").origin.model
    problem = ipm.standard_form(model, as_dual)
    start = problem.point(problem.cone.identity, np.zeros(len(problem.b)), problem.cone.identity)
    claims = [re.search(r"at least (\S+)\.$", _least_size(it)) for it in ipm.solve(problem, start=start).iterates]
    assert 1e3 <= max(float(claim[1]) for claim in claims if claim) <= 9e6
    assert (
        "at least" in ipm.solve(ipm.standard_form(ipm.parse(WEAKLY_INFEASIBLE["corner"]).origin.model, as_dual)).message
    )


def test_an_infeasible_problem_has_no_objective_anywhere():
    trace = ipm.solve(ipm.example("sturm-4.1"))
    assert not any(line.startswith("objective") for line in report(trace))
    assert_claims_nothing(ipm.loads(ipm.dumps(trace)))


@pytest.mark.parametrize(
    "text", ["max x; [[x, 1], [1, y]] >> 0", "max y; [[0, x], [x, y]] >> 0", "max x + y; x - y = 3; y >= 2"]
)
def test_unbounded_comes_with_a_feasible_point_and_a_ray_from_it(text):
    trace = ipm.solve(problem := ipm.parse(text))
    model = problem.origin.model
    point = np.array([float(re.search(rf"{name} ≈ (-?[\d.]*\d)", trace.message)[1]) for name in model.variables])
    ray = np.array([*trace.certificate.weights.values()])
    assert trace.status == "dual_infeasible" and model.objective @ ray > 0
    assert max(model.violation(point + t * ray) for t in (0, 1, 1e3)) < 1e-3  # the point is given to four digits


@pytest.mark.parametrize("cone", ["second-order", "semidefinite", "product"])
@pytest.mark.parametrize("on_the_boundary", [False, True])
def test_true_certificates_are_still_found(cone, on_the_boundary):
    cone, rng = CONES[cone], np.random.default_rng(0)
    w = cone.diagonal(np.eye(cone.rank)[-1]) if on_the_boundary else random_interior(cone, rng)
    A, inside = rng.normal(size=(3, cone.dimension)), random_interior(cone, rng)
    clash = ipm.solve(problem := ipm.Problem.conic(inside, np.r_[[-w], A], [1, 0, 1, 2], cone))
    assert problem.b @ clash.certificate.y == pytest.approx(1)
    assert cone.eigenvalues(-clash.certificate.y @ problem.A).min() > -1e-8
    A -= np.outer(A @ w, w) / (w @ w)
    ray = ipm.solve(ipm.Problem.conic(-w, A, A @ inside, cone))
    assert ray.status == "dual_infeasible" and np.abs(A @ ray.certificate.x).max() < 1e-8


@pytest.mark.parametrize(("name", "dual", "primal"), [("sturm-4.2", 0, 1), ("sturm-4.3", 0, 0), ("sturm-4.6", 0, 1)])
def test_the_estimates_cross_between_the_true_values_and_the_message_says_why(name, dual, primal):
    message = ipm.solve(ipm.example(name)).message
    first, second = map(float, re.search(r"estimated at (\S+), and the dual objective at (\S+)\. ", message).groups())
    assert dual - 1e-3 <= first <= second <= primal + 1e-3  # Sturm, Theorem 4.6
    assert "no optimal pair with equal values" in message and "cross" in message and "not quite feasible" in message


def test_an_infeasible_dual_gets_no_estimate():
    trace = ipm.solve(ipm.example("sturm-4.5"))
    assert "no feasible point of its dual" in trace.message and "dual objective" not in trace.message
    assert trace.objective == pytest.approx(0, abs=1e-3)


@pytest.fixture
def in_each_solve(monkeypatch):
    """Lets a test do something to the result of every linear solve."""

    def install(change):
        nearest = Factorization._nearest
        monkeypatch.setattr(Factorization, "_nearest", lambda *given: change(*nearest(*given)))

    return install


@pytest.mark.parametrize("method", ["mehrotra", "predictor-corrector"])
@pytest.mark.parametrize("name", ["production", "elliptope"])
def test_flags_beside_sound_values_change_nothing(name, method, in_each_solve):
    def flag(w, y):
        np.array([[1e300, np.inf]]) @ np.array([[1e300, 0.0], [0.0, 0.0]]) / 0.0
        return w, y

    text = ipm.example_texts()[name]
    calm = ipm.solve(ipm.parse(text), method)
    in_each_solve(flag)
    flagged = ipm.solve(problem := ipm.parse(text), method)
    assert (flagged.objective, flagged.notices, len(flagged.steps)) == (calm.objective, calm.notices, len(calm.steps))
    assert why_no_path(problem) == ""
    assert np.isfinite(ipm.search_direction(problem, ipm.central_point(problem, 1.0), 0.5, "aho").x).all()


@pytest.mark.parametrize("value", [np.nan, np.inf])
@pytest.mark.parametrize("direction", ["nt", "aho"])
def test_a_value_that_is_not_finite_ends_the_run_and_proves_nothing(value, direction, in_each_solve):
    in_each_solve(lambda w, y: (w * value, y))
    trace = ipm.solve(problem := ipm.parse(ipm.example_texts()["elliptope"]), "predictor-corrector", direction)
    assert (trace.status, len(trace.steps)) == ("stalled", 0)
    assert why_no_path(problem).startswith("No central path was found")


def test_the_quick_test_for_a_path_agrees_with_the_search_for_a_centre():
    quick = {name: _has_path(ipm.example(name)) for name in ipm.example_texts()}
    assert quick == {name: not why_no_path(ipm.example(name)) for name in ipm.example_texts()}
    assert quick["elliptope"] and not quick["no-interior"] and not quick["sturm-4.1"]


@pytest.mark.parametrize(("last", "status"), [(-0.5, "dual_infeasible"), (None, "primal_infeasible")])
def test_a_large_problem_with_a_ray_is_unbounded_only_if_a_point_is_feasible(last, status):
    """z I - diag(1, ..., 11) >> 0 holds for all z >= 11. The second case adds two bounds on w that contradict."""
    cone = Semidefinite(11)
    matrix = ipm.Constraint("m", cone, np.c_[cone.identity, 0 * cone.identity], -cone.diagonal(np.arange(1.0, 12)))
    bounds = [ipm.Constraint.linear("w", np.eye(2)[1], *each) for each in ((">=", -1), ("<=", last or -2))]
    model = ipm.Model(("z", "w"), np.array([-1.0, 0]), (matrix, *bounds))
    trace = ipm.solve(ipm.standard_form(model, as_dual=True))
    assert trace.status == status
    if last:
        z, w = numbers(trace.message, "point is z ≈ {}; w ≈ {}.")
        assert z >= 11 and -1 <= w <= last
