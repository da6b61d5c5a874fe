"""Shadow prices and slacks, against SciPy's marginals and against finite differences."""

import json

import numpy as np
import pytest
from scipy.optimize import linprog

import ipm
from ipm.cones import Orthant
from ipm.models.generators import random_problem

from support import CONES, ROOT

STEP = 1e-3


def rate(text, at, **options):
    """The change of the optimum with the number that stands at {} in the text."""
    high, low = (ipm.solve(text.format(at + way * STEP), tolerance=1e-10, **options).objective for way in (1, -1))
    return (high - low) / (2 * STEP)


def seeded_lp(seed):
    rng = np.random.default_rng(seed)
    inside, A_ub, A_eq = rng.random(6), rng.standard_normal((5, 6)), rng.standard_normal((seed % 3, 6))
    cost = rng.standard_normal(6)
    bounds = [(0, 3), (-2, 2), (None, 4), (-1, None), (inside[4], inside[4]), (None, None)]
    A_ub = np.vstack([A_ub, np.eye(6), -np.eye(6)])
    b_ub = A_ub @ inside + np.r_[rng.random(5), np.full(12, 9)]
    return {"c": cost, "A_ub": A_ub, "b_ub": b_ub, "A_eq": A_eq, "b_eq": A_eq @ inside, "bounds": bounds}


@pytest.mark.parametrize("seed", range(12))
def test_the_prices_are_scipys_marginals(seed):
    data, method = seeded_lp(seed), ["mehrotra", "long-step", "predictor-corrector", "primal-barrier"][seed % 4]
    theirs, trace = linprog(**data), ipm.solve(ipm.Problem.from_linprog(**data), method)
    of_bounds = [
        price
        for (low, high), lower, upper in zip(
            data["bounds"], theirs.lower.marginals, theirs.upper.marginals, strict=True
        )
        for price, is_there in ([(lower + upper, True)] if low == high is not None else [(lower, low), (upper, high)])
        if is_there is not None
    ]
    marginals = [*theirs.ineqlin.marginals, *theirs.eqlin.marginals, *of_bounds]
    assert list(trace.duals.values()) == pytest.approx(marginals, abs=2e-5)
    assert [trace.slacks[f"ub{k + 1}"] for k in range(17)] == pytest.approx(theirs.slack, abs=2e-5)
    assert list(trace.variables.values()) == pytest.approx(theirs.x, abs=2e-5)


BOX = "\n-5 <= x <= 5\n-5 <= y <= 6"
ROWS = [  # each with its slack at (x, y), for the right-hand side 2
    ("x + 2y <= {}", lambda x, y: 2 - x - 2 * y),
    ("-x - 2y <= {}", lambda x, y: 2 + x + 2 * y),
    ("x + 2y >= {}", lambda x, y: x + 2 * y - 2),
    ("{} >= x + 2y", lambda x, y: 2 - x - 2 * y),
    ("x + 2y = {}", lambda x, y: 0),
    ("{} = x + 2y", lambda x, y: 0),
    ("x <= {} - 2y", lambda x, y: 2 - x - 2 * y),
    ("3x <= {}", lambda x, y: 2 - 3 * x),
    ("x = {}", lambda x, y: 0),
    ("x^2 + 2y^2 <= {}", lambda x, y: 2 - x**2 - 2 * y**2),
    ("x^2 - 2x + y^2 <= {}", lambda x, y: 2 - x**2 + 2 * x - y**2),
    ("{} >= 3x^2 + y", lambda x, y: 2 - 3 * x**2 - y),
    ("y - x^2 >= {}", lambda x, y: y - x**2 - 2),
    ("2abs(x - 1) + y <= {}", lambda x, y: 2 - 2 * abs(x - 1) - y),
    ("abs(x) + 2abs(y) <= {}", lambda x, y: 2 - abs(x) - 2 * abs(y)),
    ("3max(x^2 + y^2, 2y, -4x) <= {}", lambda x, y: 2 - 3 * max(x**2 + y**2, 2 * y, -4 * x)),
    ("2min(x, y + 1) >= {}", lambda x, y: 2 * min(x, y + 1) - 2),
    ("2sqrt(x + 4) - y >= {}", lambda x, y: 2 * max(x + 4, 0) ** 0.5 - y - 2),
    ("norm(x, y) + abs(x) <= {}", lambda x, y: 2 - np.hypot(x, y) - abs(x)),
    ("2norm(abs(x), y) <= {}", lambda x, y: 2 - 2 * np.hypot(x, y)),
]


@pytest.mark.parametrize(("row", "slack"), ROWS, ids=[row for row, _ in ROWS])
@pytest.mark.parametrize("sense", ["min", "max"])
def test_a_price_is_the_rate_of_the_optimum_however_the_row_is_written(sense, row, slack):
    text = f"{sense} 3x + 4y\nmine: {row}{BOX}"
    trace = ipm.solve(text.format(2), tolerance=1e-10)
    assert list(trace.duals) == list(trace.slacks) == ["mine", "x ≥ -5", "x ≤ 5", "y ≥ -5", "y ≤ 6"]
    assert trace.duals["mine"] == pytest.approx(rate(text, 2), abs=2e-4)
    assert trace.slacks["mine"] == pytest.approx(slack(**trace.variables), abs=1e-6)
    early = ipm.solve(text.format(2), "long-step", max_iterations=1)
    assert early.slacks["mine"] == pytest.approx(slack(**early.variables), abs=1e-6)


@pytest.mark.parametrize("sense", ["min", "max"])
def test_a_norm_has_a_rate_for_its_bound_and_for_each_entry(sense):
    text = sense + " 3x + 4y\nball: 2norm(x + {}, y + {}) <= {}"
    trace = ipm.solve(text.format(1, 2, 6), tolerance=1e-10)
    shifts = [(text.format(1, 2, "{}"), 6), (text.format("{}", 2, 6), 1), (text.format(1, "{}", 6), 2)]
    assert trace.duals["ball"] * [1, 2, 2] == pytest.approx([rate(*each) for each in shifts], abs=1e-4)
    x, y = trace.variables.values()
    assert trace.slacks["ball"] == pytest.approx([6, 2 * (x + 1), 2 * (y + 2)])


@pytest.mark.parametrize("sense", ["min", "max"])
@pytest.mark.parametrize(
    "row", ["[[3 + x, y], [y, 3 - x]] >> {}", "[[x, y], [y, -x]] << {}", "{} >> [[x, y], [y, -x]]"]
)
def test_a_matrix_inequality_has_a_rate_for_each_entry_of_its_right_hand_side(sense, row):
    text = f"{sense} 3x + 4y\nlmi: {row}"
    price = ipm.solve(text.format("[[1, 0.5], [0.5, 2]]"), tolerance=1e-10).duals["lmi"]
    assert price[0, 0] == pytest.approx(rate(text.format("[[{0}, 0.5], [0.5, 2]]"), 1), abs=1e-4)
    assert price[0, 1] + price[1, 0] == pytest.approx(rate(text.format("[[1, {0}], [{0}, 2]]"), 0.5), abs=1e-4)


@pytest.mark.parametrize("name", ["production", "diet", "lens", "elliptope"])
def test_the_prices_do_not_depend_on_which_side_the_model_is(name):
    model = ipm.example(name).origin.model
    one, other = (ipm.solve(ipm.standard_form(model, as_dual), tolerance=1e-10) for as_dual in (False, True))
    for key, price in one.duals.items():
        assert other.duals[key] == pytest.approx(price, abs=1e-4)


def test_the_standard_form_has_y_and_s():
    problem = random_problem(CONES["product"], 2, 0)
    trace = ipm.solve(problem, tolerance=1e-10)
    moved = [ipm.Problem.conic(problem.c, problem.A, problem.b + np.r_[0, way], problem.cone) for way in (STEP, -STEP)]
    high, low = (ipm.solve(each, tolerance=1e-10).objective for each in moved)
    assert trace.duals["row 2"] == pytest.approx((high - low) / (2 * STEP), abs=1e-3)
    assert list(trace.duals) == ["row 1", "row 2", *problem.constraint_names]
    assert np.array_equal(trace.duals["block 1 of x"], problem.unpack(trace.answer.s)[0])
    assert trace.slacks["block 3 of x"] == trace.answer.x[4]


def test_rows_that_the_run_never_sees_have_prices():
    trace = ipm.solve("min x + 2y + z\nsum: x + y = 2\ntwice: 2x + 2y = 4\nfixed: z = 3\nx, y >= 0\nfar: y <= 1e20")
    prices = trace.duals
    assert (prices["sum"] + 2 * prices["twice"], prices["fixed"], prices["far"]) == pytest.approx((1, 1, 0), abs=1e-6)
    assert trace.slacks["far"] == pytest.approx(1e20)


@pytest.mark.parametrize("sense", ["min", "max"])
def test_a_range_is_one_constraint_and_other_shared_names_are_numbered(sense):
    trace = ipm.solve(f"{sense} 2x + 2y\nrange: 1 <= x + y <= 3\ncap: x, y <= 7\ncap 1: x - y = 0")
    assert trace.duals == pytest.approx({"range": 2, "cap 2": 0, "cap 3": 0, "cap 1": 0}, abs=1e-6)
    assert trace.slacks["range"] == pytest.approx(0, abs=1e-6)


def test_a_model_may_have_rows_without_names_and_several_in_one():
    rows = ipm.Constraint("", Orthant(2), np.eye(2), np.array([-1.0, -2.0]), 1.0)
    model = ipm.Model(("a", "b"), np.array([3.0, 4.0]), (rows, ipm.Constraint.linear("", np.ones(2), "<=", 9)))
    duals = ipm.solve(model).duals
    assert list(duals) == ["constraint 1", "constraint 2"] and duals["constraint 1"] == pytest.approx([3, 4])


def test_an_unlabelled_convex_constraint_is_named_as_written_and_helpers_are_not_listed():
    trace = ipm.solve("min (x - 9)^2 + abs(y)\nabs(x - 1) <= 2")
    assert trace.duals == pytest.approx({"abs(x - 1) ≤ 2": -12}, abs=1e-3)


def test_a_name_may_be_looked_up_as_it_was_typed():
    trace = ipm.solve("max 3x + 5y\n3*x + 2*y <= 18\ny<=6")
    assert (trace.duals["3*x + 2*y <= 18"], trace.duals["y<=6"]) == pytest.approx((1, 3))
    with pytest.raises(KeyError, match=r"no constraint called .*wood.*y ≤ 6"):
        trace.slacks["wood"]


@pytest.mark.parametrize("name", ["infeasible", "unbounded"])
def test_without_an_optimum_there_are_none(name):
    trace = ipm.solve(name)
    assert trace.duals == trace.slacks == {}


def test_they_are_stored_and_come_back():
    trace = ipm.solve("max x + y + z\nq: 2x^2 + y <= 3\nh: [[1, z + i*y], [z - i*y, 1]] >> 0")
    record, loaded = json.loads(ipm.dumps(trace)), ipm.loads(ipm.dumps(trace))
    assert record["duals"]["q"] == loaded.duals["q"] == trace.duals["q"] > 0
    matrix = record["slacks"]["h"]
    assert np.array(matrix["real"]) + 1j * np.array(matrix["imag"]) == pytest.approx(trace.slacks["h"])
    assert record["iterates"][2]["variables"] == trace.iterates[2].variables


def test_a_released_trace_has_them_too():
    stored = ipm.loads((ROOT / "tests" / "released" / "trace-1-textbook.json").read_text("utf-8"))
    theirs = linprog(stored.problem.origin.model.objective, [[1, 1]], [1])
    marginals = [*theirs.ineqlin.marginals, *theirs.lower.marginals]
    assert stored.duals == pytest.approx(
        dict(zip(["x1 + x2 ≤ 1", "x1 ≥ 0", "x2 ≥ 0"], marginals, strict=True)), abs=1e-2
    )


@pytest.mark.parametrize("row", ["-x - y <= -1", "x + y >= 1", "1 <= x + y", "-1 >= -x - y"])
def test_a_trace_that_did_not_store_which_way_a_row_faces_takes_it_from_the_name(row):
    trace = ipm.solve(f"min x + 2y\n{row}\nx, y >= 0")
    record = json.loads(ipm.dumps(trace))
    for each in record["problem"]["constraints"]:
        del each["facing"]
    assert ipm.loads(json.dumps(record)).duals == trace.duals
