"""Typed text that must be read, and what it must mean."""

import numpy as np
import pytest

from ipm import solve
from ipm.cones import SecondOrder, Semidefinite
from ipm.formats import parse


def model_of(text):
    return parse(text).origin.model


def rows_of(model):
    """Each linear constraint as (coefficients, constant, is an equation), meaning constant + coefficients z >= 0."""
    return [(each.coefficients[0].tolist(), each.constant[0], each.cone is None) for each in model.constraints]


@pytest.mark.parametrize(
    "text",
    [
        "maximize 3x + 5y\nsubject to\n  x + 2y <= 8\n  x >= 0\n  y >= 0",
        "Maximise z = 3*x + 5*y\ns.t. x + 2 y =< 8\nx, y => 0",
        "MAX: 3 x + 5 y;\nx + 2y <= 8;\nx >= 0; y >= 0;",
        "max 3x + 5y st x + 2y ≤ 8, x ≥ 0 and y ≥ 0.",
        "max f(x, y) = 3·x + 5×y\nSubject To:\nx\u00a0≤\u00a08 − 2y\n0 ⩽ x, y",
        "(P) max\n  profit: 3x\n  + 5y\nsuch that\n  x +\n  2y\n  <= 8\n  x,\n  y nonnegative",
        "max 6/2x + 10y/2 # half\n\n# none\n2(x/2 + y) - 3 <= 5\n0 <= x < inf\n-(-y) >= 0",
        "𝑚𝑎𝑥 3x + 5y\nconstraints:\n• x + sqrt(4) y <= 2^3\n• x, y ≥ 0",
        "\ufeffmax 3x + .5e1y\r\nx\r\n+ 2y <= 8\r\nx, y >= 0\r\n",
        "max_{x, y} 3x + 5y\nsubject to the constraints\nx + 2y < = 8\nwhere x, y > = 0",
        "z* = max 3x + 5y\n1) x + 2y <= 8\n2) x, y >= 0",
        "Max. Z = 3x + 5y\nx + 2y <= 8\nwith 0 <= x, y",
        "max 3x + 5y\nx <= 8\n - 2y\nx, y >= 0\nx <= 1e30",
    ],
)
def test_spellings_of_one_problem(text):
    model = model_of(text)
    assert (model.variables, model.objective.tolist(), model.maximize) == (("x", "y"), [3, 5], True)
    assert rows_of(model) == [([-1, -2], 8, False), ([1, 0], 0, False), ([0, 1], 0, False)]


@pytest.mark.parametrize(
    ("expression", "terms", "constant"),
    [
        ("1/2x", {"x": 0.5}, 0),
        ("½x - -y", {"x": 0.5, "y": 1}, 0),
        ("2e1 + x", {"x": 1}, 20),
        ("2 e1 + 3e", {"e1": 2, "e": 3}, 0),
        ("3e + 2", {"e": 3}, 2),
        ("2x3 * -2", {"x3": -4}, 0),
        ("-2^2 x + 10^-1", {"x": -4}, 0.1),
        ("x_1 + x₁ + x[1] + x_{1} + x1", {"x_1": 5}, 0),
        ("x[1,2] + x_1_2 + x12", {"x[1,2]": 2, "x12": 1}, 0),
        ("2 café + cafe\u0301 + λ", {"café": 3, "λ": 1}, 0),
        ('x + y + "xy" + 2 "a ""b"" # c"', {"x": 1, "y": 1, "xy": 1, 'a "b" # c': 2}, 0),
        ("2i + stock + maxi + x'", {"i": 2, "stock": 1, "maxi": 1, "x'": 1}, 0),
    ],
)
def test_expressions(expression, terms, constant):
    model = model_of(f"min {expression}")
    assert list(zip(model.variables, model.objective, strict=True)) == list(terms.items())
    assert (model.constant, model.maximize) == (constant, False)


def test_constraints_are_named_by_their_label_or_as_written():
    model = model_of('min 0\nmax load: y<=x\n"<b>$": x=1\n2*x+y>=1/2\n0<=x<=4\nnorm(x-1,y)<=2\n[[1,x],[x,1]]>>0')
    names = ["max load", "<b>$", "2*x + y ≥ 1/2", "x ≥ 0", "x ≤ 4", "norm(x - 1, y) ≤ 2", "[[1, x], [x, 1]] ⪰ 0"]
    assert [each.name for each in model.constraints] == names
    assert model.variables == ("y", "x")


@pytest.mark.parametrize(
    "title", ["Diet (week 2)", "Max cut on a triangle", "Problem 3:", "1) Integer program", "Cube (n = 2)"]
)
def test_title(title):
    model = model_of(f"# note\n{title}\nmin x\nx >= 1")
    assert (model.title, model.maximize, len(model.constraints)) == (title, False, 1)


def test_marked_title_may_hold_mathematics():
    assert model_of("title: n = 3\nmin x").title == "n = 3"


def test_equal_bounds_make_an_equation():
    assert rows_of(model_of("min x\n2 <= x <= 2")) == [([1], -2, True)]


def test_list_between_two_bounds():
    model = model_of("min x + y\n0 <= x, y <= 4")
    assert [each.name for each in model.constraints] == ["x ≥ 0", "y ≥ 0", "x ≤ 4", "y ≤ 4"]
    assert "both bounds" in model.notices[0]


def test_signed_line_with_a_relation_is_a_new_constraint():
    model = model_of("max x\n-x + y <= 1\n-y <= 2")
    assert (model.objective.tolist(), rows_of(model)) == ([1, 0], [([1, -1], 1, False), ([0, 1], 2, False)])


def test_declarations():
    model = model_of("min x + y + z + w\nx free\nw unrestricted in sign\ny >= 1 and integer\nz binary")
    assert [each.name for each in model.constraints] == ["y ≥ 1", "z ≥ 0", "z ≤ 1"]
    assert model.notices == ("The integer marks on y, z were dropped: this is the continuous relaxation.",)


def test_unbounded_problem_with_free_variables_gets_a_hint():
    assert "x >= 0 is not assumed" in solve(parse("min x\nx <= 1")).message
    assert "not assumed" not in solve(parse("max x + 2y\nx, y >= 0")).message


def test_name_that_appears_once_gets_a_notice():
    assert "spelling of X" in model_of("max x + y\nX + y <= 1\nx <= 1").notices[0]


@pytest.mark.parametrize(
    "text",
    ["norm(x - 1, 2y) <= t + 3", "t + 3 ≥ ‖(x - 1, 2y)‖₂", "2||x - 1, 2y|| - t <= t + 6", "norm([x - 1, 2y]) - 3 <= t"],
)
def test_norm(text):
    (constraint,) = model_of(f"min x + y + t\n{text}").constraints
    assert constraint.cone == SecondOrder(3)
    assert constraint.slack(np.array([5.0, 7.0, 10.0])).tolist() == [13, 4, 14]


@pytest.mark.parametrize(
    "text",
    [
        "[[1, x], [x, 2y]] >> 0",
        "0 ⪯ [[1,x],\n [x,2y]]",
        "[[1,0],[0,0]] + x [[0,1],[1,0]] + [[0,0],[0,2]]*y ⪰ 0",
        "[[0, -x], [-x, 0]] << [[2, 0], [0, 4y]]/2",
    ],
)
def test_matrix_inequality(text):
    (constraint,) = model_of(f"min x + y\n{text}").constraints
    assert constraint.cone == Semidefinite(2)
    np.testing.assert_allclose(constraint.cone.unpack(constraint.slack(np.array([3.0, 5.0]))), [[[1, 3], [3, 10]]])


@pytest.mark.parametrize(
    "text", ["[[1, x + 2i y], [x - 2*i*y, 1]] >> 0", "[[1, x], [x, 1]] + y [[0, 2i], [-2i, 0]] >> 0"]
)
def test_hermitian_matrix(text):
    (constraint,) = model_of(f"min x + y\n{text}").constraints
    assert constraint.cone == Semidefinite(2, hermitian=True)
    matrix = constraint.cone.unpack(constraint.slack(np.array([3.0, 5.0])))
    np.testing.assert_allclose(matrix, [[[1, 3 + 10j], [3 - 10j, 1]]])


def test_quoted_i_is_a_variable_in_a_matrix():
    model = model_of('min "i"\n[[1, "i"], ["i", 1]] >> 0')
    assert (model.variables, model.constraints[0].cone) == (("i",), Semidefinite(2))


def test_long_sums_and_the_deepest_brackets_need_no_deep_recursion():
    assert model_of("min " + " + ".join(["x"] * 3000)).objective.tolist() == [3000]
    assert model_of("min x\n" + "-1(1 + " * 50 + "x" + ")" * 50 + " >= 0").variables == ("x",)


def test_names_are_plain_strings():
    problem = parse("Title\nmax doors\nwood: doors <= 1")
    names = (*problem.variable_names, *problem.constraint_names, problem.origin.model.title)
    assert {type(name) for name in names} == {str}
