"""The dual region: the user's multipliers with the signs of shadow prices, and both objective values."""

import numpy as np
import pytest

import ipm
from ipm.app.lab import Lab
from ipm.app.settings import Settings
from ipm.app.views import DRAW

from scenes import DISC_AS_SDPA, near, numbers, picture, plain, points_of, rounded

FOUR_WALLS = "min -3x1 - x2\nx1 + x2 <= 3\nx1 - x2 <= 1\nx1, x2 >= 0"


def unit(vector):
    return vector / np.linalg.norm(vector)


def optimum(text):
    return ipm.solve(ipm.parse(text), tolerance=1e-10).objective


@pytest.mark.parametrize("sense", ["max 3x + 2y", "min -3x - 2y"])
@pytest.mark.parametrize(
    "second", ["x - y <= {}", "-x + y >= -1 + ({} - 1)", "{} >= x - y", "x - y = {}", "{} = x - y"]
)
@pytest.mark.parametrize("first", ["x + y <= {}", "-x - y >= -3 + ({} - 3)", "-x + 2y <= {} - 3"])
@pytest.mark.parametrize("labels", [("wood: ", "iron: "), ("", "")], ids=["named", "unnamed"])
def test_the_run_ends_at_the_rates_at_which_the_optimum_changes_with_the_right_hand_sides(sense, first, second, labels):
    def text(wood=3.0, iron=1.0):
        return f"{sense}\n{labels[0]}{first.format(wood)}\n{labels[1]}{second.format(iron)}\nx, y >= 0"

    dual = picture("dual", text=text(), method="mehrotra", tolerance=1e-8, layers="run")
    prices = np.array([optimum(text(wood=3.01)), optimum(text(iron=1.01))]) - optimum(text())
    assert dual.points("dots of iterates")[-1] == near(prices / 0.01, abs=1e-5)
    assert dual.titles == [f"multiplier of {each.name}" for each in dual.problem.origin.model.constraints[:2]]


def test_the_dual_of_a_production_plan_is_drawn_in_positive_prices():
    dual = picture("dual", example="production")
    problem, (uses, profits, stocks) = dual.problem, ([[1, 0, 3], [0, 2, 2]], [3, 5], np.array([4, 12, 18]))
    assert dual.titles == [f"multiplier of {name}" for name in ("frames", "carpentry", "glazing")]
    assert dual.mark("iterates").over(dual.moments) == near([each.point.s[2:] for each in dual.moments])
    assert dual.points("dots of iterates")[-1] == near([0, 1.5, 1], abs=0.01)
    for text, place in dual.labels("marks of μ"):
        assert place == near(ipm.central_point(problem, *numbers(text, "μ = {}")).s[2:], abs=1e-6)
    assert unit(np.diff(dual.mark("better").at(0), axis=0)[0]) == near(unit(-stocks))
    for face in dual.curves("face"):
        slacks = np.c_[points_of(face) @ np.transpose(uses) - profits, points_of(face)]
        assert slacks[:, face["meta"]] == near(0, abs=1e-6)
        assert face["text"] == f"dual of {problem.constraint_names[face['meta']]}"


def test_a_dual_in_the_plane_has_its_own_set_arrow_and_run_and_nothing_to_drag():
    dual = picture("dual", text="min 2x + 3y + 4w\nx + y + w = 3\nx - y = 1\nx, y, w >= 0")
    c, A, b = np.array([2, 3, 4]), np.array([[1, 1, 1], [1, -1, 0]]), np.array([3, 1])
    assert c - dual.points("dots of iterates") @ A == near([each.point.s for each in dual.iterates])
    assert (c - dual.points("set") @ A).min() > -1e-9
    for k, wall in enumerate(dual.pieces("walls")):
        assert (c - wall @ A)[:, k] == near([0, 0], abs=1e-9)
    assert unit(np.diff(dual.mark("better").at(0), axis=0)[0]) == near(unit(b))
    assert not [each for each in dual.panel["handles"] if each["field"]]


@pytest.mark.parametrize("fields", [{"example": "elliptope"}, {"text": DISC_AS_SDPA}], ids=["primal", "dual"])
def test_a_matrix_inequalitys_multiplier_is_drawn_by_its_own_entries(fields):
    dual = picture("dual", **fields)
    places = [tuple(int(k) - 1 for k in title[2:4]) for title in dual.titles]
    others = [dual.problem.unpack(each.point.x if dual.problem.is_dual else each.point.s)[0] for each in dual.iterates]
    assert all(title.startswith("Y[") for title in dual.titles)
    assert dual.points("dots of iterates") == near([[matrix[place] for place in places] for matrix in others])


def test_where_the_users_problem_is_the_dual_its_region_is_drawn_in_y():
    region = picture("region", text=DISC_AS_SDPA)
    assert region.problem.is_dual
    assert region.points("dots of iterates") == near([each.point.y for each in region.iterates])
    assert np.linalg.norm(region.points("outline"), axis=1) == near(1)


def test_an_equation_that_repeats_another_gets_no_multiplier():
    dual = picture("dual", text="min x + 2y + 3w\none: x + y + w = 1\ntwo: 2x + 2y + 2w = 2\nx, y, w >= 0")
    assert len([title for title in dual.titles if title]) == 1 and "whole line" not in dual.note


def test_a_problem_in_standard_form_keeps_its_own_y():
    trace = ipm.solve(ipm.Problem.lp([2, 3, 4], [[1, 1, 1], [1, -1, 0]], [3, 1]), "long-step")
    panel = DRAW["dual"](Lab.around(trace, Settings()))
    assert [panel.layout[axis]["title"]["text"] for axis in ("xaxis", "yaxis")] == ["y1", "y2"]
    assert panel.marks[-1]["points"][-1] == near(trace.iterates[-1].y)


def test_a_stored_trace_remembers_which_way_its_constraints_faced():
    problem = ipm.parse("max x\nwood: -x + y <= 1\niron: -x - y >= -3\nx, y >= 0")
    stored = ipm.loads(ipm.dumps(ipm.solve(problem))).problem
    assert [each.facing for each in stored.origin.model.constraints[:2]] == [-1, 1]


def test_both_objectives_and_the_gap_can_be_read_at_every_iterate():
    dual = picture("dual", example="production", tolerance=1e-4)
    for reading, at, prices in zip(dual.panel["readings"], dual.iterates, dual.points("dots of iterates"), strict=True):
        profit, cost = at.z @ [3, 5], prices @ [4, 12, 18]
        k, primal, bound, gap = numbers(plain(reading), "Iterate {}: primal {}, dual {}, gap {}")
        assert [k, primal, bound, gap] == rounded([at.time, profit, cost, cost - profit])
        assert bound - primal == pytest.approx(gap, rel=0.02, abs=2e-5), "the digits that are given show the gap"


def test_between_infeasible_points_no_gap_is_claimed():
    readings = picture("dual", example="production", start="infeasible", method="long-step").panel["readings"]
    assert readings[0].endswith("not yet feasible") and "gap" in readings[-1]


@pytest.mark.parametrize(("view", "letter"), [("region", "x"), ("dual", "s")])
def test_the_layer_slacks_names_each_wall_by_the_entry_that_vanishes_on_it(view, letter):
    shown = picture(view, text=FOUR_WALLS, layers="slacks")
    slacks = {
        "x": lambda x1, x2: [x1, x2, 3 - x1 - x2, 1 - x1 + x2],
        "s": lambda y1, y2: [-3 - y1 - y2, -1 - y1 + y2, -y1, -y2],
    }
    names = shown.curve("names of the walls")
    assert [plain(text) for text in names["text"]] == [f"{letter}_{k + 1} = 0" for k in names["meta"]["owners"]]
    assert names["meta"]["owners"] == ([0, 1, 2, 3] if view == "region" else [0, 1, 3])  # y1 = 0 is far from the set
    for k, wall in enumerate(shown.pieces("walls")):
        assert [slacks[letter](*end)[k] for end in wall] == near([0, 0], abs=1e-9)
