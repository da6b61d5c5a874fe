"""CVXPY's own solver tests, run from the installed package, and Clarabel as a second opinion."""

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard

import ipm
from ipm.bridges.cvxpy import CentralPath

SUITES = (standard.StandardTestLPs, standard.StandardTestSOCPs, standard.StandardTestSDPs, standard.StandardTestQPs)
NOT_FOR_US = {
    "test_lp_7",  # it imports SDPA, and does nothing unless that has multiple precision
    "test_lp_bound_attr",  # these two demand that bounds are not rows, which is for other kinds of solver
    "test_qp_bound_attr",
}
STANDARD = {name: getattr(suite, name) for suite in SUITES for name in vars(suite) if name.startswith("test_")}
CONTINUOUS = [name for name in STANDARD if "_mi_" not in name and name not in NOT_FOR_US]


@pytest.mark.parametrize("name", CONTINUOUS)
@pytest.mark.filterwarnings("ignore:.*SCIPY backend")
def test_the_standard_tests_of_cvxpy(name):
    STANDARD[name](solver := CentralPath())  # it raises AssertionError at a wrong number
    assert solver.trace is not None


@pytest.mark.parametrize("name", ["test_lp_ineq_constraints", "test_lp_eq_constraints", "test_soc", "test_psd_cone"])
def test_the_standard_tests_of_infeasible_models(name):
    getattr(standard.StandardTestInfeasibleProblems, name)(solver := CentralPath())
    assert solver.trace.status == "primal_infeasible"


@pytest.mark.parametrize("name", sorted(NOT_FOR_US))
def test_the_models_of_the_other_standard_tests(name):
    case = getattr(standard, name.removeprefix("test_"))()
    case.solve(CentralPath())
    case.verify_objective(4)
    case.check_primal_feasibility(4)


@pytest.mark.parametrize(
    "loss",
    [
        lambda r, x: cp.sum(cp.pos(1 - cp.multiply(np.arange(12) % 2 - 0.5, r))) + cp.sum_squares(x),
        lambda r, x: cp.norm_inf(2 * r),
        lambda r, x: cp.sum(cp.maximum(0.3 * r, -0.7 * r)),
        lambda r, x: cp.sum(cp.huber(r)) + cp.norm1(x),
        lambda r, x: cp.lambda_max(cp.diag(r) + 1) + cp.norm(x),
    ],
)
def test_the_usual_fits_are_clarabels(loss):
    rng, x = np.random.default_rng(0), cp.Variable(4)
    model = cp.Problem(cp.Minimize(loss(rng.standard_normal((12, 4)) @ x - rng.standard_normal(12), x)))
    assert model.solve(solver=CentralPath()) == pytest.approx(model.solve(solver=cp.CLARABEL), abs=1e-6)


@pytest.mark.parametrize("size", [1, 1e3, 1e4, 1e6])
def test_least_squares_with_large_numbers(size):
    x = cp.Variable()
    model = cp.Problem(cp.Minimize(cp.sum_squares(x - size * np.array([1, 2, 3]))), [x <= size])
    assert model.solve(solver=CentralPath()) == pytest.approx(5 * size**2) and model.status == cp.OPTIMAL
    assert model.constraints[0].dual_value == pytest.approx(6 * size, rel=1e-3)


def test_a_matrix_keeps_its_label_and_only_its_symmetric_part_counts():
    X, solver = cp.Variable((2, 2)), CentralPath()
    rows = [(X >> np.eye(2)).set_label("lmi"), X[0, 1] == 3, X[1, 0] == -1]
    assert cp.Problem(cp.Minimize(cp.trace(X)), rows).solve(solver=solver) == pytest.approx(4)
    assert solver.trace.duals["lmi"] == pytest.approx(np.array([[1, -1], [-1, 1]]), abs=1e-3)


def furniture():
    chairs, tables = cp.Variable(name="chairs", nonneg=True), cp.Variable(name="tables")
    rows = [(3 * chairs + 2 * tables <= 18).set_label("wood"), (tables >= 1).set_label("order"), tables <= 6]
    return cp.Problem(cp.Maximize(5 * tables + 3 * chairs + 10), rows)


def test_the_trace_is_in_the_models_own_terms():
    model, solver = furniture(), CentralPath()
    assert model.solve(solver=solver) == pytest.approx(46)
    trace = solver.trace
    assert trace.objective == pytest.approx(46) and model.solver_stats.extra_stats is trace
    assert trace.variables == pytest.approx({"chairs": 2, "tables": 6})
    assert trace.duals == pytest.approx({"wood": 1, "order": 0, "tables ≤ 6": 3, "chairs ≥ 0": 0}, abs=1e-6)
    assert trace.slacks["order"] == pytest.approx(5)
    assert model.solver_stats.num_iters == len(trace.steps)


@pytest.mark.parametrize("sense", [cp.Minimize, cp.Maximize])
@pytest.mark.parametrize(
    "written",
    [lambda x, b: x <= b, lambda x, b: x >= b, lambda x, b: x == b, lambda x, b: cp.Constant(b) == x],
)
def test_a_labelled_row_has_the_rate_of_its_constant(sense, written):
    def solved(b):
        x, solver = cp.Variable(2), CentralPath()
        rows = [written(x[0] - 2 * x[1], b).set_label("row"), x >= -3, x <= 3]
        return cp.Problem(sense(3 * x[0] - x[1]), rows).solve(solver=solver), solver.trace

    assert solved(1.0)[1].duals["row"] == pytest.approx((solved(1.1)[0] - solved(0.9)[0]) / 0.2, abs=1e-5)


@pytest.mark.parametrize(
    ("shape", "traits"),
    [
        ((2, 3), {}),
        ((2, 2, 2), {"nonneg": True}),
        ((3, 3), {"symmetric": True}),
        ((3, 3), {"PSD": True}),
        ((2, 2, 2), {"PSD": True}),
        ((3, 3), {"diag": True}),
        ((2, 3), {"sparsity": [(0, 1, 1), (2, 0, 1)]}),
        ((3,), {"bounds": [0.3, 0.6]}),
    ],
)
@pytest.mark.filterwarnings("ignore:.*(sparse|backend)")
def test_each_name_is_that_of_its_entry(shape, traits):
    X, target = cp.Variable(shape, name="X", **traits), np.random.default_rng(0).random(shape)
    cp.Problem(cp.Minimize(cp.norm(cp.vec(X - target, "F")))).solve(solver=(solver := CentralPath()))
    *entries, (helper, _) = solver.trace.variables.items()
    value = X.value.toarray() if hasattr(X.value, "toarray") else X.value
    assert helper == "t1" and len(entries) >= 3
    assert [number for _, number in entries] == pytest.approx(
        [value[tuple(map(int, name[2:-1].split(",")))] for name, _ in entries], abs=1e-6
    )


def test_variables_that_share_a_name_or_have_none_stay_apart():
    first, second, third, fourth = cp.Variable(name="t1"), cp.Variable(name="t1"), cp.Variable(), cp.Variable(2, "v")
    cost = cp.abs(first - 1) + second + third + cp.sum(fourth)
    cp.Problem(cp.Minimize(cost), [second >= 2, third >= 3, fourth >= [4, 5]]).solve(solver=(solver := CentralPath()))
    expected = {"t1": 1, "t1'": 2, third.name(): 3, "v[0]": 4, "v[1]": 5, "t2": 0}
    assert solver.trace.variables == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_values_and_multipliers_are_those_of_clarabel(seed):
    rng, x, X = np.random.default_rng(seed), cp.Variable(3), cp.Variable((3, 3), symmetric=True)
    rows = [
        cp.trace(X) + cp.sum(x) == 2,
        rng.standard_normal((2, 3)) @ x <= 0.3,
        cp.SOC(1 + x[0] / 3, x - rng.random(3) / 3),
        X >> 0,
        cp.diag(x) + 3 * np.eye(3) >> X,
        x <= np.inf,
    ]
    cost = rng.standard_normal(3) @ x + cp.trace(rng.standard_normal((3, 3)) @ X) + cp.sum_squares(X)
    model = cp.Problem(cp.Minimize(cost), rows)

    def numbers(**options):
        value, duals = model.solve(**options), [each.dual_variables for each in rows]
        return np.hstack([value, x.value, X.value.ravel(), *(np.ravel(v.value) for each in duals for v in each)])

    assert numbers(solver=CentralPath(tolerance=1e-10)) == pytest.approx(numbers(solver=cp.CLARABEL), abs=5e-4)


def test_options_go_to_the_solver_or_to_solve_which_wins():
    model, solver = furniture(), CentralPath("long-step", sigma=0.3, direction="hkm")
    model.solve(solver=solver, beta=0.7)
    options = solver.trace.options
    assert (options.method, options.direction, options.parameters) == ("long-step", "hkm", {"sigma": 0.3, "beta": 0.7})
    model.solve(solver=solver, method="short-step", sigma=0.9, start={"chairs": 1, "tables": 2})
    assert (solver.trace.options.method, solver.trace.options.parameters) == ("short-step", {"sigma": 0.9})
    assert solver.trace.iterates[0].variables == pytest.approx({"chairs": 1, "tables": 2})
    with pytest.raises(ipm.InputError, match="max_iterations"):
        model.solve(solver=solver, max_iters=3)
    with pytest.raises(cp.SolverError, match="CentralPath"):
        model.solve(solver=cp.CLARABEL, method="long-step")


def test_one_solver_keeps_two_models_apart_as_their_parameters_change():
    x, limit, solver, other = cp.Variable(name="x"), cp.Parameter(value=1.0), CentralPath(), furniture()
    model = cp.Problem(cp.Minimize(2 * x), [x >= limit])
    for limit.value in (1.0, 3.0, 4.0):
        assert model.solve(solver=solver) == pytest.approx(2 * limit.value) == solver.trace.objective
        assert solver.trace.variables == pytest.approx({"x": limit.value})
        assert other.solve(solver=solver) == pytest.approx(46) == solver.trace.objective


def test_a_run_that_is_cut_short_gives_its_point():
    model = furniture()
    with pytest.warns(UserWarning, match="inaccurate"):
        value = model.solve(solver=(solver := CentralPath(max_iterations=2)))
    assert (model.status, value) == (cp.USER_LIMIT, pytest.approx(solver.trace.objective))


def test_an_ill_posed_model_is_not_called_optimal():
    x, y = cp.Variable(), cp.Variable()
    model = cp.Problem(cp.Minimize(x), [cp.bmat([[x, 1], [1, y]]) >> 0, x == 0])
    with pytest.warns(UserWarning, match="inaccurate"):
        model.solve(solver=CentralPath())
    assert model.status == cp.INFEASIBLE_INACCURATE


def test_a_run_that_stalls_far_out_says_why_and_keeps_its_trace():
    with pytest.raises(cp.SolverError, match="M was too small"):
        furniture().solve(solver=(solver := CentralPath(start="big-m", big_m=1e-3)))
    assert solver.trace.status == "stalled"


@pytest.mark.parametrize(
    "model",
    [
        lambda x: cp.Problem(cp.Minimize(cp.exp(x[0]))),
        lambda x: cp.Problem(cp.Maximize(x[2]), [cp.PowCone3D(x[0], x[1], x[2], 0.3), x <= 1]),
        lambda x: cp.Problem(cp.Minimize(x[0]), [x >= cp.Variable(integer=True)]),
        lambda x: cp.Problem(cp.Minimize(cp.sum(cp.Variable(50_000, nonneg=True)))),
        lambda x: cp.Problem(cp.Minimize(x[0]), [np.ones((30_000, 3)) @ x >= 0]),
    ],
)
def test_other_cones_integers_and_oversize_models_get_the_usual_error(model):
    with pytest.raises(cp.SolverError, match="CENTRAL_PATH"):
        model(cp.Variable(3)).solve(solver=CentralPath())
