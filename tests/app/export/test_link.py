import cvxpy as cp
import numpy as np
import pytest

import ipm
from ipm.app import link
from ipm.app.lab import Lab
from ipm.app.settings._opening import opened
from ipm.bridges.cvxpy import CentralPath
from ipm.cones import Orthant
from ipm.models.generators import random_problem

from support import CONES

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TWO_ROWS = ipm.Model(("a", "b"), np.array([3.0, 4.0]), (ipm.Constraint("", Orthant(2), np.eye(2), -np.ones(2)),))


def places(trace):
    return np.array([[each.mu, *each.variables.values()] for each in trace.iterates[:6]])


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        ("production", {}),
        ("production", {"method": "long-step", "beta": 0.7, "direction": "hkm", "moves": [(0.5, 1)]}),
        ("diet", {"method": "damped", "start": "infeasible"}),
        ("elliptope", {"method": "predictor-corrector", "start": {"x": 0.1, "y": -0.2, "z": 0.3}}),
        ("min (x - 2)^2 + abs(y)\nx^2 + y^2 <= 1", {"method": "long-step", "start": {"x": -0.5, "y": 0.5}}),
        (ipm.Problem.from_linprog([-1, -2], [1, 1], 1), {"method": "primal-barrier"}),
        (ipm.Problem.lp([1, 2, 0], [1, 1, 1], 1), {}),
        (ipm.Problem.sdp([[2, 1], [1, 3]], np.eye(2), 1), {"method": "short-step"}),
        (random_problem(CONES["product"], 2, 0), {"method": "long-step"}),
        (TWO_ROWS, {}),
    ],
)
def test_the_link_opens_the_same_run(problem, options):
    trace = ipm.solve(problem, tolerance=1e-4, **options)
    address = link(trace, views=["gap", "prices"], lab="https://example.org/lab")
    settings = opened(address)
    assert address.startswith("https://example.org/lab/?v=1&") and settings.views == ("gap", "prices")
    assert places(Lab.of(settings).trace) == pytest.approx(places(trace), rel=1e-6, abs=1e-9)


def test_a_model_from_cvxpy_keeps_its_names_in_the_lab():
    x, X, solver = cp.Variable(2, name="x"), cp.Variable((2, 2), PSD=True, name="X"), CentralPath()
    rows = [(cp.sum(x) + cp.trace(X) <= 3).set_label("budget"), cp.norm(x) <= 1, X[0, 1] == x[0]]
    cp.Problem(cp.Maximize(x[0] + 2 * x[1] + X[0, 1]), rows).solve(solver=solver)
    theirs = Lab.of(opened(link(solver.trace))).trace
    assert theirs.variables == pytest.approx(solver.trace.variables, abs=1e-5)
    assert theirs.duals["budget"] == pytest.approx(solver.trace.duals["budget"], abs=1e-5)


def test_a_link_that_cannot_hold_the_run_says_so():
    problem = ipm.Problem.lp([1, 2, 0], [1, 1, 1], 1)
    own_start = ipm.solve(problem, "damped", start=problem.point([0.2, 0.3, 0.5], -5, [6, 7, 5]))
    with pytest.warns(UserWarning, match="not its multipliers"):
        link(own_start)
    with pytest.warns(UserWarning, match="cannot hold your own iterates"):
        link(ipm.trace_of(problem, own_start.iterates[::2]))


def test_an_example_is_named_and_a_mistake_too():
    trace = ipm.solve("triangle")
    assert (
        link(trace, example="triangle") == "http://localhost:8501/?v=1&example=triangle&method=mehrotra&start=embedding"
    )
    with pytest.raises(ipm.InputError, match="lab is 'localhost'"):
        link(trace, lab="localhost")
    with pytest.raises(ipm.InputError, match=r"A trace is needed.*Problem"):
        link(trace.problem)
