"""An old import path behaves as it did, in whatever way a program reaches it."""

import pickle
import subprocess
import sys
from importlib import import_module

import numpy as np
import pytest

import ipm
from ipm._moved import MOVED

PROGRAMS = [
    "import ipm; assert ipm.limits.ROWS and ipm.system.Pair and ipm.safeguards.row_space.RowSpace",
    "import ipm.standard_form; from ipm.standard_form import standard_form as f; assert ipm.standard_form is f",
    "import ipm.generators, ipm.app.links; assert ipm.generators.random_lp and ipm.app.links.to_link",
    "from ipm import generators; from ipm.app import markup; assert markup.share(0.5) == '0.5'",
    "from ipm.app.course.shelf import Shelf, shelf; assert isinstance(shelf(), Shelf)",
]


def test_old_programs_run_in_a_fresh_python():
    runs = [
        subprocess.Popen([sys.executable, "-P", "-c", each], stderr=subprocess.PIPE, text=True) for each in PROGRAMS
    ]
    assert [run.communicate()[1] for run in runs] == [""] * len(runs)


def test_an_old_path_is_the_module_itself_and_an_unknown_one_still_fails():
    for old, new in MOVED.items():
        assert ":" in old or (import_module(old) is import_module(new) and import_module(new).__spec__.name == new)
    with pytest.raises(ModuleNotFoundError):
        import_module("ipm.safeguards.nothing")


def test_a_pickle_that_names_an_old_path_loads():
    assert pickle.loads(b"cipm.problem\nPoint\n.") is ipm.Point


def test_refined_still_wins_back_what_a_rough_solve_loses():
    from ipm.safeguards.refinement import refined
    from ipm.system import Factorization

    problem = ipm.example("textbook")
    x, s = np.arange(1.0, 6), np.ones(5)
    exact = Factorization(problem.A, np.arange(3), problem.cone.scaling(x, s), np.ones(5)).solve
    found = refined(lambda *sides: exact(*sides) * 1.001, problem.A, problem.b, problem.c, x)
    assert problem.A @ found.x == pytest.approx(problem.b, abs=1e-9)
    calls = []
    refined(lambda *sides: calls.append(sides) or exact(*sides), problem.A, problem.b, problem.c, x)
    assert len(calls) == 1, "a clean solve is left alone"


def test_one_x_is_scaled_against_a_stack_of_s():
    cone = ipm.example("elliptope").cone
    scaling = cone.scaling(cone.identity, np.array([4 * cone.identity, 9 * cone.identity]))
    assert scaling.v == pytest.approx(np.array([[2.0] * 3, [3.0] * 3]))
