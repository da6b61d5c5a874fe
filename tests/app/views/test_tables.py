"""The views that are text: the table, the comparison and the problem."""

from math import ceil, log, sqrt

import pytest

import ipm

from scenes import number, picture, rounded
from truth import SYMBOLS


def cells(row, *headings):
    return [number(row[heading]) for heading in headings]


@pytest.mark.parametrize(
    "fields",
    [{"example": "production"}, {"example": "lens", "method": "long-step", "theta": 0.8}, {"start": "embedding"}],
    ids=str,
)
def test_each_row_of_the_table_is_its_iterate_and_the_step_that_led_to_it(fields):
    view = picture("table", **fields)
    problem, model = view.problem, view.problem.origin.model
    for k, (row, at, step) in enumerate(zip(view.table, view.iterates, (None, *view.trace.steps), strict=True)):
        objective = model.objective @ at.z
        difference = problem.c @ at.point.x - problem.b @ at.point.y
        bound = objective + difference if model.maximize else objective - difference
        assert row["k"] == str(k)
        assert cells(row, "μ", "gap") == rounded([at.mu, at.gap])
        assert cells(row, "objective", "bound") == rounded([objective, bound], 6)
        assert cells(row, *SYMBOLS.values()) == rounded([at.measure(name) for name in SYMBOLS], abs=1e-6)
        assert cells(row, "residual") == rounded([at.residuals.max()], 1)
        assert cells(row, *model.variables) == rounded(at.z, 4)
        assert row["step"].startswith(step.kind if step else "start")
        assert cells(row, "σ", "t") == rounded([step.sigma, step.length]) if step else row["σ"] == row["t"] == ""


def test_the_residual_is_the_larger_of_the_two_and_the_first_four_variables_are_listed():
    view = picture("table", example="transport", method="mehrotra", start="infeasible")
    assert list(view.table[0])[-5:] == ["residual", "a1", "a2", "a3", "b1"]
    for row, at in zip(view.table, view.iterates, strict=True):
        assert cells(row, "residual") == rounded([at.residuals.max()], 1)
        assert cells(row, "a1", "a2", "a3", "b1") == rounded(at.z[:4], 4)


def test_the_comparison_counts_each_runs_steps_and_factorisations_beside_its_own_bound():
    view = picture("compare", method="short-step", pin1="method=largest-step direction=dual", pin2="hand=on moves=1:1")
    short, searching, by_hand = view.table
    most = ceil(log(view.iterates[0].gap / 1e-3) / log(1 + 1 / sqrt(10)))
    assert cells(short, "steps", "factorisations", "worst case") == [len(view.trace.steps)] * 2 + [most]
    steps = view.pins[0].steps
    assert cells(searching, "steps", "factorisations") == [len(steps), sum(s.direction.factorizations for s in steps)]
    assert number(searching["factorisations"]) > len(steps) and searching["worst case"] == "none"
    assert [row["run"] for row in view.table] == [
        "● Short step, Nesterov–Todd, tolerance 0.001",
        "● Largest step, Dual",
        "● Predictor–corrector, Nesterov–Todd, 1 by hand",
    ]
    assert (short["ending"], by_hand["steps"], by_hand["ending"]) == ("Optimal", "1", "Unfinished")


def test_a_run_has_the_same_colour_in_the_comparison_as_in_the_pictures():
    fields = {"pin1": "method=mehrotra tolerance=1e-3", "pin2": "point=1,0.5 tolerance=1e-3"}
    region, table = picture("region", **fields), picture("compare", **fields).panel["html"]
    for label in (
        "Predictor–corrector, On the central path",
        "Mehrotra, On the central path",
        "Predictor–corrector, from (1, 0.5)",
    ):
        assert f'color:{region.curve(label)["line"]["color"]}" aria-hidden="true">●</span> {label}<' in table


def test_a_long_problem_is_shown_as_it_was_typed_without_its_comments():
    rows = "\n".join(f"  x <= {k}" for k in range(2, 100))
    assert picture("problem", text=f"# mine\nmax x\n{rows}").text == f"max x\n{rows}"
    family = picture("problem", example="random-lp", seed=4, inequalities=90)
    assert ipm.solve(ipm.parse(family.text)).objective == pytest.approx(family.trace.objective, abs=1e-2)
