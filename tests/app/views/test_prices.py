import numpy as np
import pytest
from scipy.optimize import linprog

from scenes import matrices_in, near, number, numbers, picture


def test_the_table_has_scipys_slacks_and_marginals():
    prices = picture("prices", example="production", tolerance=1e-8)
    theirs = linprog([-3, -5], [[1, 0], [0, 2], [3, 2]], [4, 12, 18])
    assert [row["constraint"] for row in prices.table] == ["frames", "carpentry", "glazing", "doors ≥ 0", "windows ≥ 0"]
    assert [number(row["slack"]) for row in prices.table] == [*theirs.slack, *theirs.x]
    assert [number(row["shadow price"]) for row in prices.table] == [*-theirs.ineqlin.marginals, 0, 0]
    assert numbers(prices.text, "At the optimum, doors = {}, windows = {}.") == near(theirs.x)
    assert f'data-owner="{prices.problem.constraint_names.index("glazing")}">glazing<' in prices.panel["html"]


def test_a_matrix_has_a_matrix_of_each():
    prices = picture("prices", text="min 3x + 4y\n[[1 + x, y], [y, 1 - x]] >> 0", tolerance=1e-10)
    slack, price = (np.vectorize(number)(each) for each in matrices_in(prices.panel["html"]))
    assert slack == near([[0.4, -0.8], [-0.8, 1.6]], rel=1e-3) and price == near([[4, 2], [2, 1]], rel=1e-3)
    assert "A cone's is a vector or a matrix" in prices.note


def test_an_unfinished_run_has_estimates_only():
    assert picture("prices", example="production", hand="on").text.startswith("Estimates only")


@pytest.mark.parametrize("example", ["infeasible", "unbounded"])
def test_without_an_optimum_it_says_so(example):
    assert "no optimum" in picture("prices", example=example).text


def test_names_stay_text():
    html = picture("prices", text='max "<b>x"\n"<img src=x>": "<b>x" <= 1').panel["html"]
    assert "<img" not in html and "<b>" not in html and "&lt;img" in html
