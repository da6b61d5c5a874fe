"""Starts and endings: every run must end in a true status."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

import ipm
from ipm.app.gallery import exhibits
from ipm.app.lab.problems import problem_of
from ipm.app.settings import Source
from ipm.cones import Orthant, SecondOrder, product_of
from ipm.models.generators import random_problem
from ipm.options import why_not
from ipm.path import why_no_path
from ipm.verdicts.endings import slopes

from support import ANY_CONE, CONES, ILL_POSED_SLOPES, clarabel_optimum

COMBINATIONS = [each for each in product(ipm.METHODS, ipm.DIRECTIONS, ipm.STARTS) if not why_not(*each)]
EXAMPLES = list(exhibits())
WITHOUT_OPTIMUM = {"infeasible": "primal_infeasible", "unbounded": "dual_infeasible"}
WITHOUT_OPTIMUM |= dict.fromkeys([*ILL_POSED_SLOPES, "sturm-2.3", "sturm-2.6", "hidden-disc"], "ill_posed")
KNOWN = {"textbook": 0, "triangle": 0, "optimal-edge": 3, "elliptope": -7, "max-cut-triangle": -1.5, "sturm-5.1": 0}
KNOWN |= {"no-strict-complementarity": 0, "production": 36, "hermitian": -3, "disc-cone": -np.sqrt(5), "no-interior": 2}
TRAPPED = [("no-strict-complementarity", "long-step", "aho", start) for start in ("infeasible", "big-m", "two-phase")]
TRAPPED += product(["qcqp", "root-of-determinant"], ["long-step"], ["aho"], ["infeasible", "big-m"])
TRAPPED += [("root-of-determinant", "long-step", "sgn", "infeasible"), ("error-bound", "long-step", "aho", "big-m")]
TRAPPED += product(["power-of-ratio"], ["long-step"], ["aho"], ["center", "two-phase"])


def check_combinations(name, combinations):
    problem = problem_of(Source(name))
    optimum = ipm.solve(problem).objective
    for combination in (each for each in combinations if each[0] in ANY_CONE or problem.cone.is_polyhedral):
        truth = "stalled" if (name, *combination) in TRAPPED else WITHOUT_OPTIMUM.get(name, "optimal")
        may_give_up = (
            truth == "ill_posed"
            or name in ("no-interior", "sturm-2.5")
            or combination[1] in ("primal", "dual", "mt", "gn")
        )
        trace = ipm.solve(problem, *combination, max_iterations=400 if may_give_up else 3_000)
        assert trace.status in ((truth, "stalled", "limit") if may_give_up else (truth,)), (combination, trace.message)
        assert len(trace.iterates) == len(trace.steps) + 1
        if trace.status == "optimal":
            assert trace.objective == pytest.approx(optimum, abs=1e-6, rel=1e-6), combination


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_takes_a_share_of_all_combinations(name):
    check_combinations(name, COMBINATIONS[EXAMPLES.index(name) :: 3 * len(EXAMPLES)])


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_takes_every_combination(name):
    check_combinations(name, COMBINATIONS)


def eigenvalues_of_product(problem, x, s):
    """Without the cones' own algebra. In a second-order cone their sum is <x, s>, and their product det x det s."""
    cones, found = getattr(problem.cone, "factors", [problem.cone]), []
    for cone, X, S in zip(cones, problem.unpack(x), problem.unpack(s), strict=True):
        if isinstance(cone, SecondOrder):
            found += [*np.roots([1, -X @ S, (X[0] ** 2 - X[1:] @ X[1:]) * (S[0] ** 2 - S[1:] @ S[1:]) / 4])]
        else:
            found += [*(X * S if X.ndim == 1 else np.linalg.eigvals(X @ S))]
    return np.real(found)


@pytest.mark.parametrize(("name", "method", "direction", "start"), TRAPPED)
def test_a_trapped_run_is_on_the_edge_and_its_direction_points_outward(name, method, direction, start):
    trace = ipm.solve(problem_of(Source(name)), method, direction, start)
    assert trace.status == "stalled" and "straight out of the neighborhood" in trace.message
    last = trace.iterates[-1]
    working = last.system.working  # big-M runs on an enlarged problem
    way = ipm.search_direction(working, last.state, 0.1 * last.mu, direction)
    points = [last.along(way, t) for t in (0, 1e-6, 1e-4, 1e-2)]
    spectra = [eigenvalues_of_product(working, point.x, point.s) for point in points]
    measures = [1 - spectrum.min() / spectrum.mean() for spectrum in spectra]
    assert measures[0] == pytest.approx(0.9)
    is_shallow = (name, start) in [("root-of-determinant", "big-m"), ("power-of-ratio", "center")]  # by 0.007t, 0.005t
    assert np.all(np.diff(measures) > (5e-9 if is_shallow else 1e-8))
    assert measures[2] - measures[0] == pytest.approx(100 * (measures[1] - measures[0]), rel=0.05)  # so not rounding


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name not in WITHOUT_OPTIMUM])
def test_examples_have_their_optimum(name):
    problem = problem_of(Source(name))
    trace = ipm.solve(problem)
    assert trace.answer.primal_objective == pytest.approx(clarabel_optimum(problem), abs=1e-6)
    if name in KNOWN:
        assert trace.objective == pytest.approx(KNOWN[name], abs=1e-6)


def test_the_path_ends_at_the_centre_of_the_optimal_face():
    variables = ipm.solve(ipm.example("optimal-edge"), "short-step").variables
    assert variables == pytest.approx({"x1": 1.5, "x2": 1.5}, abs=1e-3)


def test_without_strict_complementarity_the_path_can_miss_that_centre():
    """The optimal face is a disc with its centre at u = 1/2 (Halicka, de Klerk and Roos)."""
    problem = ipm.parse("min w; [[1 - u, a, b, c], [a, u, -w/2, -z/2], [b, -w/2, z, 0], [c, -z/2, 0, w]] >> 0")
    center = ipm.central_point(problem, 1e-4)
    assert problem.variables_at(center.x, center.y)[problem.variable_names.index("u")] == pytest.approx(0.6, abs=1e-5)


def test_without_strict_complementarity_eigenvalues_go_as_the_root_of_mu():
    problem = ipm.example("no-strict-complementarity")
    point = ipm.central_point(problem, 1e-8)
    assert problem.cone.eigenvalues(point.x)[1] == pytest.approx(np.sqrt(2e-8), rel=1e-3)
    assert problem.cone.eigenvalues(point.s)[1] == pytest.approx(np.sqrt(0.5e-8), rel=1e-3)


@pytest.mark.parametrize("name", ILL_POSED_SLOPES)
def test_ill_posed_examples(name):
    problem = ipm.example(name)
    assert ipm.solve(problem).status == ipm.solve(problem, "predictor-corrector").status == "ill_posed"
    trace = ipm.solve(problem, "short-step", start="embedding")
    assert slopes(trace.iterates, 1e-6, 1e-9) == pytest.approx(ILL_POSED_SLOPES[name], abs=0.02)


@pytest.mark.parametrize("name", ILL_POSED_SLOPES)
@pytest.mark.parametrize(("tolerance", "cost"), [(1e-2, 1), (1e-6, 1), (1e-8, 0.1), (1e-8, 1e-4)])
def test_a_loose_tolerance_or_a_small_objective_hides_no_ill_posed_problem(name, tolerance, cost):
    given = ipm.example(name)
    problem = ipm.Problem.conic(cost * given.c, given.A, given.b, given.cone)
    assert ipm.solve(problem, tolerance=tolerance).status == "ill_posed"


@pytest.mark.parametrize(("cost", "size"), [*product((0.01, 0.03), (3, 10, 30, 100)), (1, 100)])
def test_mildly_scaled_data_hide_no_duality_gap(cost, size):
    """These are not scaled badly enough to get units, and from e the tolerance is met before tau begins to fall."""
    given = ipm.example("sturm-4.6")
    problem = ipm.Problem.conic(cost * given.c, given.A, size * given.b, given.cone)
    assert ipm.solve(problem).status == "ill_posed"


@pytest.mark.parametrize("name", ["sturm-2.4", "sturm-4.1", "sturm-4.4"])
def test_a_weakly_infeasible_problem_gets_no_certificate(name):
    trace = ipm.solve(ipm.example(name), start="infeasible")
    assert (trace.status, trace.certificate) == ("ill_posed", None)
    assert trace.answer in trace.iterates


@pytest.mark.parametrize("start", ipm.STARTS)
@pytest.mark.parametrize("name", ["sturm-4.2", "sturm-4.6"])
def test_no_start_hides_a_duality_gap(name, start):
    assert ipm.solve(ipm.example(name), start=start).status == "ill_posed"


@pytest.mark.parametrize("tolerance", [1e-3, 1e-8])
@pytest.mark.parametrize("size", [1, 1e3, 1e6])
def test_a_solvable_problem_without_an_interior_is_not_called_ill_posed(size, tolerance):
    plain = random_problem(CONES["semidefinite"], 3, 0)
    A, cone = block_diag(plain.A, [1, 1]), product_of([plain.cone, Orthant(2)])
    problem = ipm.Problem.conic(np.r_[plain.c, 1, -1], A, np.r_[size * plain.b, 0], cone)
    trace = ipm.solve(problem, tolerance=tolerance)
    assert why_no_path(problem) and trace.status == "optimal"
    assert trace.objective == pytest.approx(size * clarabel_optimum(plain), rel=max(10 * tolerance, 1e-6))


@pytest.mark.parametrize("direction", ["nt", "hkm", "aho", "sgn", "primal"])
def test_the_embedding_keeps_its_four_equations(direction):
    problem = random_problem(CONES["product"], 3, 0)
    A, b, c, e, n = problem.A, problem.b, problem.c, problem.cone.identity, problem.cone.rank
    b0, c0, z0 = b - A @ e, c - e, c @ e + 1
    trace = ipm.solve(problem, "long-step", direction, "embedding", 1e-4)
    assert (trace.iterates[0].mu, trace.iterates[0].tau, trace.iterates[0].kappa) == pytest.approx((1, 1, 1))
    for it in trace.iterates:
        x, y, s, tau, kappa, theta = it.x * it.tau, it.y * it.tau, it.s * it.tau, it.tau, it.kappa, it.state.y[-1]
        equations = [A @ x - b * tau + b0 * theta, c * tau - y @ A - c0 * theta - s]
        equations += [[b @ y - c @ x + z0 * theta - kappa, c0 @ x - b0 @ y - z0 * tau + n + 1, theta - it.mu]]
        assert_allclose(np.concatenate(equations), 0, atol=1e-9)


def test_residuals_shrink_by_one_minus_t():
    steps = ipm.solve(random_problem(CONES["product"], 3, 1), "damped", start="infeasible", fraction=0.5).steps
    assert any(step.length < 1 for step in steps)
    for step in steps:
        assert_allclose(step.end.residuals, (1 - step.length) * np.array(step.start.residuals), atol=1e-10)


def test_a_small_m_is_reported():
    trace = ipm.solve(ipm.example("production"), "long-step", start="big-m", big_m=1)
    assert trace.status == "stalled" and "M was too small" in trace.message


def test_two_phases_are_recorded_in_order():
    trace = ipm.solve(ipm.example("diet"), "short-step", start="two-phase")
    assert list(dict.fromkeys(step.kind for step in trace.steps)) == ["phase-one", "handover", "centering", "short"]
    assert next(step for step in trace.steps if step.kind == "handover").start.residuals[0] < 1e-12


def test_without_a_centre_the_run_says_that_it_uses_the_embedding():
    trace = ipm.solve(ipm.example("no-interior"), "predictor-corrector")
    assert trace.status == "optimal" and "embedding" in trace.notices[0] and trace.iterates[0].tau == 1


@pytest.mark.parametrize("as_dual", [False, True])
def test_certificates_speak_of_the_users_problem(as_dual):
    def certificate(text):
        return ipm.solve(ipm.standard_form(ipm.parse(text).origin.model, as_dual))

    clash = certificate("min x\n low: x + y >= 4\n high: 2x + 2y <= 2")
    assert clash.status == "primal_infeasible" and clash.objective is None
    assert clash.certificate.weights == pytest.approx({"low": 1 / 3, "high": 1 / 6}, rel=1e-5)
    ray = certificate("min x + y\n x - y <= 1\n y - x <= 1")
    assert ray.status == "dual_infeasible" and "x >= 0 is not assumed" in ray.message
    assert ray.certificate.weights == pytest.approx({"x": -1, "y": -1}, abs=1e-6)
    both = certificate("max x + y\n x - y <= -1\n y - x <= -1\n x, y >= 0")
    assert both.status == "primal_infeasible"


def test_equations_that_contradict_each_other_are_named():
    trace = ipm.solve(ipm.parse("min x\n a: x + y = 1\n b: 2x + 2y = 3\n c: x - y = 0\n x >= 0"))
    assert trace.certificate.weights == pytest.approx({"a": -2, "b": 1})
