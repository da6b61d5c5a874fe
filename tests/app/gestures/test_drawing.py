"""A drawing is the region of its typed text, and no gesture leaves it other than convex."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import ipm
from ipm.app.gestures.edits import changed
from ipm.app.settings.links import from_link, to_link

from app_support import reply_to, settings_of
from scenes import Scene, near
from truth import linear_rows


def drawn(corners, ending="close-polygon"):
    settings = changed(settings_of(example="elliptope", point="0,0,0", views="ellipses"), {"do": "draw"})
    for x, y in corners:
        settings = changed(settings, {"corner": f"add,0,{x},{y}"})
    return changed(settings, {"do": ending})


def assert_is_its_region(settings):
    """Each edge is the line of one inequality, which all other corners satisfy strictly."""
    problem, corners = ipm.parse(settings.source.text), np.array(settings.drawing.corners)
    (G, h), count = linear_rows(problem), len(corners)
    edges = np.arange(count if settings.drawing.state == "closed" else count - 1)
    slacks = corners @ G.T + h
    assert problem.variable_names == ("x", "y") and slacks.min() == 0 and not ipm.solve(problem).warnings
    assert [set(np.flatnonzero(each == 0)) for each in slacks.T] == [{k, (k + 1) % count} for k in edges]
    assert np.all(G % 1 == 0) and np.all(np.gcd(*G.astype(int).T) == 1) and np.all(2 * h % 1 == 0)
    assert from_link(to_link(settings)) == settings


@pytest.mark.parametrize("seed", range(8))
def test_any_polygon_and_any_gestures(seed):
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 21, (7, 2)) / 2
    corners = points[ConvexHull(points).vertices][:: 1 if seed % 2 else -1]
    settings, outcomes = drawn(corners + rng.uniform(-0.2, 0.2, corners.shape)), set()
    assert settings.drawing.corners == near(corners) and "region" in settings.views and not settings.run.point
    for _ in range(14):
        assert_is_its_region(settings)
        name, k = rng.choice(["move", "insert", "split", "delete"]), rng.integers(len(settings.drawing.corners))
        x, y = settings.drawing.corners[k] + rng.normal(0, 2, 2)
        try:
            settings = changed(settings, {"corner": f"{name},{k},{x},{y}"})
            outcomes.add("taken")
        except ipm.InputError:
            outcomes.add("refused")
    assert outcomes == {"taken", "refused"}


@pytest.mark.parametrize(
    "corners",
    [
        [(1, 9), (2, 3), (5, 1), (9, 0.5)],
        [(9, 9), (9, 1), (1, 1), (1, 9)],
        [(0, 0), (10, 0.5), (0, 0.5)],
        [(0, 0), (5, 8), (10, 1)],
    ],
)
def test_an_open_drawing_is_unbounded_has_a_path_and_can_be_taken_up_again(corners):
    settings = drawn(corners, "leave-open")
    assert_is_its_region(settings)
    scene = Scene(**settings.fields)
    assert scene.trace.status == "optimal" and not scene.trace.notices and "unbounded" in scene["region"].alt
    again = changed(changed(settings, {"do": "stop-drawing"}), {"do": "edit-corners"})
    assert again.drawing.state == "open" and set(again.drawing.corners[1:-1]) == set(corners[1:-1])
    moved = changed(changed(again, {"corner": "shift,1,0,-0.5"}), {"corner": "shift,1,0,0.5"})
    before, after = (ipm.parse(each.source.text) for each in (settings, moved))
    assert sorted(after.constraint_names) == sorted(before.constraint_names)


def test_a_typed_polygon_keeps_its_names_and_objective_when_its_corners_are_edited():
    settings = changed(settings_of(example="textbook"), {"do": "edit-corners"})
    assert set(settings.drawing.corners) == {(0, 0), (1, 0), (2, 1), (1, 2), (0, 2)}
    k = settings.drawing.corners.index((2, 1))
    text = changed(settings, {"corner": f"move,{k},3,1"}).source.text
    assert "minimize x1 + x2" in text and "x1 + 2x2 <= 5" in text


@pytest.mark.parametrize("example", ["bend", "lens", "polytope", "infeasible", "transport"])
def test_other_problems_are_not_offered_that(example):
    (menu,) = (each for each in reply_to(example=example, views="gap")["scene"]["actions"] if each["kind"] == "menu")
    assert [each["label"] for each in menu["options"]] == ["Draw", "Sweep", "Race", "Barrier surface"]
    assert "Only a polygon" in reply_to({"do": "edit-corners"}, example=example)["error"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"corner": "add,0,3,1"}, "dent"),
        ({"corner": "add,0,-1,-1"}, "dent"),
        ({"corner": "add,0,1,1"}, "three corners on one line"),
        ({"corner": "add,0,4,0"}, "already a corner"),
        ({"corner": "add,0,1e9,0"}, "within 1,000"),
        ({"corner": "add,0,nan,0"}, "must be a number"),
        ({"corner": "move,7,1,1"}, "no longer there"),
        ({"corner": "spin,0,1,1"}, "no gesture called"),
        ({"corners": "0,0,4,0,4,3,2,4,1,3,0.5,2", "draw": "open"}, "would meet"),
        ({"corners": "0,0,4,0", "draw": "closed"}, "at least three"),
        ({"corners": "0,0,4"}, "two numbers"),
        ({"corners": "0,0.1"}, "grid of 0.5"),
    ],
)
def test_what_cannot_be_is_refused_with_its_reason(change, words):
    assert words in reply_to(change, draw="sketch", corners="0,0,4,0,4,4")["error"]


def test_cancelling_or_another_problem_ends_the_drawing_and_turning_the_objective_does_not():
    before = settings_of(example="diet", beta=0.3)
    assert changed(changed(before, {"do": "draw"}), {"do": "stop-drawing"}) == before
    settings = drawn([(0, 0), (4, 0), (0, 4)])
    assert changed(settings, {"example": "diet"}).drawing is changed(settings, {"text": "min x"}).drawing is None
    turned = changed(settings, {"objective": "-1,0"})
    assert changed(turned, {"corner": "move,1,5,0"}).source.text.splitlines()[0] == turned.source.text.splitlines()[0]


def test_a_method_brings_its_views_and_takes_them_away_and_affine_scaling_gives_way_on_a_cone():
    first = settings_of(example="bend", views="region,side,problem")
    barrier = changed(first, {"method": "primal-barrier"})
    assert barrier.views == ("gap", "region", "vspace") and changed(barrier, {"method": "predictor-corrector"}) == first
    assert changed(barrier, {"example": "diet"}).views == barrier.views
    assert changed(settings_of(views="table"), {"method": "primal-barrier"}).views == ("table",)
    on_a_cone = changed(settings_of(method="affine-scaling", pin1="method=affine-scaling"), {"example": "lens"})
    assert (on_a_cone.run.method, on_a_cone.pins) == ("predictor-corrector", ())
