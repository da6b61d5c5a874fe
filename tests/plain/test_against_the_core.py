"""The reading text takes the core's steps, iterate for iterate, and runs when it is copied out alone."""

import ast
import inspect
import re
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

import ipm
from ipm.cones import Orthant, Semidefinite
from ipm.models.generators import random_problem
from ipm.path import why_no_path
from ipm.plain import lp, sdp

from support import ROOT, problem_and_point

METHODS = ("short-step", "predictor-corrector", "long-step", "mehrotra")
CONES = {"lp": Orthant(7), "sdp": Semidefinite(4)}
VARIANTS = [
    ("short-step", {"sigma": 0.9}),
    ("predictor-corrector", {"beta": 0.3}),
    ("predictor-corrector", {"beta": 0.6, "neighborhood": "infinity"}),
    ("long-step", {"beta": 0.6, "sigma": 0.3, "neighborhood": "frobenius"}),
    ("long-step", {"beta": 0.5, "neighborhood": "infinity"}),
    ("mehrotra", {"fraction": 0.8}),
]


def fits(problem):
    """The plain code takes an LP or one real matrix, with independent equations."""
    cone = problem.cone
    is_plain = isinstance(cone, Orthant) or cone == Semidefinite(cone.rank)
    return is_plain and len(problem.rows.independent) == len(problem.b) and not why_no_path(problem)


EXAMPLES = [name for name in ipm.example_texts() if fits(ipm.example(name))]


def plain_run(problem, method, first, **parameters):
    def shaped(packed):
        return problem.unpack(packed)[0]

    function = getattr(lp if problem.cone.is_polyhedral else sdp, method.replace("-", "_"))
    data = np.array([shaped(row) for row in problem.A]), problem.b, shaped(problem.c)
    return function(*data, shaped(first.x), first.y, shaped(first.s), **parameters)


def compared_steps(problem, method, start, **parameters):
    """Compare while mu falls by six decades, or until the core cuts a step short for floating point's sake."""
    trace = ipm.solve(problem, method, start=start, **parameters)
    own = [step for step in trace.steps if step.kind != "centering"]
    first = own[0].start
    steps = list(takewhile(lambda step: step.limited_by != "precision" and step.end.mu > 1e-6 * first.mu, own))
    for step, point in zip(steps, plain_run(problem, method, first, **parameters), strict=False):
        ours, theirs = step.end, problem.point(*point)
        for part in "xys":
            wanted = getattr(ours, part)
            assert getattr(theirs, part) == pytest.approx(wanted, abs=1e-7 * max(1, np.abs(wanted).max()))
        assert problem.cone.pair_eigenvalues(theirs.x, theirs.s) == pytest.approx(ours.v**2, rel=1e-4)
    return len(steps)


@pytest.mark.parametrize("method", METHODS)
def test_on_the_examples(method):
    counts = {name: compared_steps(ipm.example(name), method, "center") for name in EXAMPLES}
    assert {"textbook", "klee-minty-3", "elliptope", "sturm-5.1"} <= set(counts)
    assert sum(count < 3 for count in counts.values()) <= 2, "only a straight path leaves so little to compare"


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", CONES)
@pytest.mark.parametrize(("method", "parameters"), [*((name, {}) for name in METHODS), *VARIANTS], ids=str)
def test_on_seeded_problems_from_off_the_path(method, parameters, kind, seed):
    problem, point = problem_and_point(CONES[kind], seed)
    assert compared_steps(problem, method, point, **parameters) >= 3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", CONES)
@pytest.mark.parametrize("method", ["long-step", "mehrotra"])
def test_from_an_infeasible_start(method, kind, seed):
    assert compared_steps(random_problem(CONES[kind], 3, seed), method, "infeasible") >= 3


@pytest.mark.parametrize("module", [lp, sdp])
def test_the_keywords_and_their_defaults_are_the_cores(module):
    assert [name for name, entry in ipm.METHODS.items() if entry.has_plain_version] == list(METHODS)
    for entry in map(ipm.METHODS.get, METHODS):
        keywords = list(inspect.signature(getattr(module, entry.function.__name__)).parameters.values())[6:]
        assert {each.name: each.default for each in keywords} == entry.defaults


@pytest.mark.parametrize("module", [lp, sdp])
def test_a_file_is_short_has_no_class_and_points_to_files_that_exist(module):
    text = inspect.getsource(module)
    assert len(text.splitlines()) <= 150
    assert not any(isinstance(node, ast.ClassDef | ast.Try | ast.Raise) for node in ast.walk(ast.parse(text)))
    places = re.findall(r"ipm/[\w/.]+", text)
    assert places and all((ROOT / place).exists() for place in places)


def test_copied_out_the_files_solve_a_problem_with_numpy_alone(tmp_path):
    for module in (lp, sdp):
        (tmp_path / Path(module.__file__).name).write_text(inspect.getsource(module))
    A, b, c = [[1, 2, 1, 0], [3, 1, 0, 1]], [4, 6], [-1, -1, 0, 0]
    script = f"""
import sys
sys.modules.update(ipm=None, scipy=None)  # importing either now fails
import numpy as np, lp, sdp
A, b, c, e = np.array({A}), np.array({b}), np.array({c}), np.ones(4)
print(next(c @ x for x, y, s in lp.mehrotra(A, b, c, e, np.zeros(2), e) if x @ s < 1e-8))
I, C = np.eye(2), np.array([[2.0, 1.0], [1.0, 2.0]])
print(next(y[0] for X, y, S in sdp.mehrotra(I[None], np.ones(1), C, I, np.zeros(1), I) if np.sum(X * S) < 1e-8))
"""
    printed = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    least_eigenvalue = 1
    expected = [linprog(c, A_eq=A, b_eq=b).fun, least_eigenvalue]
    assert [float(word) for word in printed.stdout.split()] == pytest.approx(expected, abs=1e-7)
