"""Degenerate and badly scaled problems."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

import ipm
from ipm.cones import SecondOrder
from ipm.models.generators import random_problem

from support import CONES, ROOT

BOUNDS = [(0, None), (0, None), (None, None), (0, 3), (1, 1), (None, 2)]
CORPUS = Path(os.environ.get("IPM_CORPUS", ROOT.parent / "shared" / "corpus"))


def awkward_lp(rng):
    """Small integers make dependent rows, empty rows and columns, single points and missing interiors common."""
    count, rows, equations = rng.integers(1, 7), rng.integers(0, 7), rng.integers(0, 4)
    E, f = rng.integers(-2, 3, (equations, count)), rng.integers(-2, 3, equations)
    if equations > 1 and rng.random() < 0.4:
        E[-1], f[-1] = 2 * E[0], 2 * f[0]
    return {
        "c": rng.integers(-3, 4, count) * (rng.random() < 0.9),
        "A_ub": rng.integers(-3, 4, (rows, count)) * (rng.random((rows, count)) < 0.6),
        "b_ub": rng.integers(-1, 6, rows),
        "A_eq": E,
        "b_eq": f,
        "bounds": [BOUNDS[k] for k in rng.integers(len(BOUNDS), size=count)],
    }


def rescaled_model(lp, rng, decades):
    unit = 10 ** rng.uniform(-decades, decades, len(lp["c"]))
    rows = [(row, "<=", b) for row, b in zip(lp["A_ub"], lp["b_ub"], strict=True)]
    rows += [(row, "=", b) for row, b in zip(lp["A_eq"], lp["b_eq"], strict=True)]
    for axis, (low, high) in zip(np.eye(len(unit)), lp["bounds"], strict=True):
        rows += [(axis, relation, b) for relation, b in ((">=", low), ("<=", high)) if b is not None]
    factors = 10 ** rng.uniform(-decades, decades, len(rows))
    constraints = [
        ipm.Constraint.linear(f"row {k}", factors[k] * row * unit, relation, factors[k] * b)
        for k, (row, relation, b) in enumerate(rows)
    ]
    return ipm.Model(tuple(f"z{k}" for k in range(len(unit))), lp["c"] * unit, tuple(constraints))


@pytest.mark.parametrize("decades", [0, 3])
@pytest.mark.parametrize("method", ["mehrotra", "predictor-corrector"])
@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 600), marks=pytest.mark.exhaustive)], ids=str)
def test_awkward_lps_agree_with_highs(decades, method, seeds):
    seen = set()
    for seed in seeds:
        rng = np.random.default_rng(seed)
        lp = awkward_lp(rng)
        truth, is_feasible = linprog(**lp), linprog(**lp | {"c": 0 * lp["c"]}).status == 0
        trace = ipm.solve(ipm.standard_form(rescaled_model(lp, rng, decades)), method)
        expected = "optimal" if truth.status == 0 else "dual_infeasible" if is_feasible else "primal_infeasible"
        assert trace.status == expected, seed
        assert truth.status or trace.objective == pytest.approx(truth.fun, rel=1e-6, abs=1e-6), seed
        seen.add(expected)
    assert len(seen) == 3


@pytest.mark.parametrize("seed", range(20))
def test_a_badly_scaled_conic_problem_keeps_its_optimum(seed):
    rng, plain = np.random.default_rng(seed), random_problem(CONES["product"], 4, seed)
    half, (i, j) = 10 ** rng.uniform(-1.5, 1.5, plain.cone.rank), plain.cone.unit_pairs
    column, row, (cost, size) = half[i] * half[j], 10 ** rng.uniform(-3, 3, 4), 10 ** rng.uniform(-6, 6, 2)
    trace = ipm.solve(
        ipm.Problem.conic(cost * plain.c * column, row[:, None] * plain.A * column, size * row * plain.b, plain.cone)
    )
    assert trace.status == "optimal"
    assert trace.objective == pytest.approx(cost * size * ipm.solve(plain).objective, rel=1e-6, abs=1e-7)


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        ("min x\n [[x, 1], [1, y]] >> 0\n y <= 1e-6", 1e6),
        ("min x\n [[x, 1000], [1000, 0.001]] >> 0", 1e9),
        ("min d\n a >= 1\n b >= 1000a\n c >= 1000b\n d >= 1000c", 1e9),
        ("max x\n 1e-6 x <= 1e-6\n y <= 1e6\n x, y >= 0", 1),
        ("min x + y\n x + y >= 1\n x, y >= -1e6", 1),
    ],
)
def test_extreme_coefficients(text, optimum):
    trace = ipm.solve(ipm.parse(text))
    assert (trace.status, trace.objective) == ("optimal", pytest.approx(optimum, rel=1e-6))


@pytest.mark.parametrize("seed", range(10))
def test_a_huge_multiplier_does_not_stall_the_run(seed):
    bound = 10 ** np.random.default_rng(seed).uniform(-6, -5)
    trace = ipm.solve(ipm.parse(f"min x\n [[x, 1], [1, y]] >> 0\n y <= {bound}"))
    assert (trace.status, trace.objective) == ("optimal", pytest.approx(1 / bound, rel=1e-7))


DEGENERATE = {
    "dependent rows": ("min x + 2y\n x + y = 1\n 2x + 2y = 2\n x, y >= 0", 1),
    "fixed variable": ("max x + y\n x = 2\n x + y <= 5", 5),
    "free variables": ("min x\n x - y >= 1\n x + y >= 3", 2),
    "empty row": ("min x\n 0x <= 1\n 0x = 0\n x >= 4", 4),
    "empty column": ("min x + 0y\n x >= 4", 4),
    "no constraints": ("min 0x + 7", 7),
    "zero objective": ("min 0x\n 1 <= x <= 2", 0),
    "single point": ("max x + y\n x + y <= 0\n x, y >= 0", 0),
    "single point, by equations": ("max x + 2y\n x + y = 3\n x - y = 1", 4),
    "single point of a disc": ("min x\n norm(x, y) <= 1\n x >= 1", 1),
    "no interior": ("min x + 2y\n x + y <= 2\n x + y >= 2\n x, y >= 0", 2),
}


@pytest.mark.parametrize("method", ["mehrotra", "predictor-corrector", "long-step"])
@pytest.mark.parametrize(("text", "optimum"), DEGENERATE.values(), ids=DEGENERATE)
def test_degenerate_problems(text, optimum, method):
    trace = ipm.solve(ipm.parse(text), method)
    assert (trace.status, trace.objective) == ("optimal", pytest.approx(optimum, abs=1e-6))


@pytest.mark.parametrize(
    ("z", "expected"),
    [([0, 1, 0], 0), ([-1, 1, 0], 1 / 2), ([0, 3, 0], 2 / 5), ([0, 1, 3], np.sqrt(2) / 4)],
    ids=["none", "inequality", "equation", "cone"],
)
def test_a_violation_is_relative_to_its_own_constraint(z, expected):
    x, y, w = np.eye(3)
    linear = [("small", x, ">=", 0), ("large", x, "<=", 1e9), ("equation", y, "=", 1)]
    disc = ipm.Constraint("disc", SecondOrder(2), np.array([0 * w, w]), np.array([1.0, 0.0]))
    model = ipm.Model(("x", "y", "w"), x, (*(ipm.Constraint.linear(*each) for each in linear), disc))
    assert model.violation(np.array(z, dtype=float)) == pytest.approx(expected, rel=1e-3)


def test_dependent_rows_of_a_given_standard_form_are_kept():
    problem = ipm.Problem.lp([1, 2], [[1, 1], [2, 2]], [1, 2])
    trace = ipm.solve(problem, "long-step")
    assert problem.A.shape == (2, 2) and trace.variables == pytest.approx({"x1": 1, "x2": 0}, abs=1e-7)


def corpus():
    answers = CORPUS / "answers.csv"
    return list(csv.DictReader(answers.read_text("utf-8").splitlines())) if answers.exists() else []


@pytest.mark.corpus
@pytest.mark.parametrize("row", corpus(), ids=lambda row: row["file"])
def test_corpus(row):
    trace = ipm.solve(ipm.read(CORPUS / row["file"]))
    has_no_interior = "hinf" in row["file"] or "1541" in row["file"]
    assert trace.status in ((row["status"], "ill_posed", "stalled") if has_no_interior else (row["status"],))
    if row["objective"]:
        assert trace.objective == pytest.approx(float(row["objective"]), rel=float(row["rtol"]), abs=float(row["rtol"]))
